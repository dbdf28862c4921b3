//! What differs between Linux, macOS and Windows: paths, line ends, encodings and replacing a file. These tests need no shell,
//! so they run on all three.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const GRAMMAR: &str = "S -> S S | 'café' | '猫'\r\n";

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("g.cfg"), GRAMMAR).unwrap();
    fs::write(folder.path().join("in.txt"), "café 猫 café\r\n猫\r\n").unwrap();
    folder
}

const COUNTS: &str = "2\tcafé 猫 café\n1\t猫\n";

fn earley(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_earley"));
    command
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::null());
    command
}

fn run(folder: &Path, arguments: &[&str]) -> Output {
    earley(folder, arguments).output().unwrap()
}

#[track_caller]
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn names(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn windows_line_ends_are_read_and_output_is_utf8_with_line_feeds() {
    let folder = folder();
    assert_eq!(
        printed(run(folder.path(), &["count", "-g", "g.cfg", "in.txt"])),
        COUNTS
    );
    assert_eq!(
        printed(run(
            folder.path(),
            &["count", "-g", "g.cfg", "-s", "猫 café"]
        )),
        "1\t猫 café\n"
    );
}

#[test]
fn a_path_may_have_spaces_accents_and_the_systems_separator() {
    let folder = folder();
    let inner = Path::new("mes données").join("語");
    fs::create_dir_all(folder.path().join(&inner)).unwrap();
    let (grammar, pictures) = (inner.join("g é.cfg"), inner.join("arbres"));
    fs::write(folder.path().join(&grammar), GRAMMAR).unwrap();
    let [grammar_name, pictures_name] = [&grammar, &pictures].map(|path| path.to_str().unwrap());
    let arguments = [
        "forest",
        "-g",
        grammar_name,
        "--format",
        "svg",
        "--output-dir",
        pictures_name,
        "in.txt",
    ];
    printed(run(folder.path(), &arguments));
    assert_eq!(names(&folder.path().join(pictures)), ["1.svg", "2.svg"]);
}

#[test]
fn what_powershell_writes_is_read() {
    let folder = folder();
    let utf16: Vec<u8> = "\u{feff}café 猫 café\r\n猫\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let mut command = earley(folder.path(), &["count", "-g", "g.cfg"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(&utf16).unwrap();
    assert_eq!(printed(child.wait_with_output().unwrap()), COUNTS);
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = folder();
    let out = folder.path().join("out.txt");
    fs::write(&out, "old").unwrap();
    let failed = run(
        folder.path(),
        &[
            "count",
            "-g",
            "g.cfg",
            "-o",
            "out.txt",
            "in.txt",
            "missing.txt",
        ],
    );
    assert_eq!(
        (
            failed.status.code(),
            fs::read_to_string(&out).unwrap().as_str()
        ),
        (Some(2), "old")
    );
    printed(run(
        folder.path(),
        &["count", "-g", "g.cfg", "-o", "out.txt", "in.txt"],
    ));
    assert_eq!(fs::read_to_string(&out).unwrap(), COUNTS);
    assert_eq!(names(folder.path()), ["g.cfg", "in.txt", "out.txt"]);
}

#[test]
fn an_input_is_not_replaced_under_another_name() {
    let folder = folder();
    let whole = folder.path().join("in.txt");
    let refused = run(
        folder.path(),
        &[
            "count",
            "-g",
            "g.cfg",
            "-o",
            whole.to_str().unwrap(),
            "in.txt",
        ],
    );
    assert!(String::from_utf8_lossy(&refused.stderr).contains("is one of the inputs"));
}

#[test]
fn standard_input_is_not_replaced() {
    let folder = folder();
    let mut command = earley(folder.path(), &["count", "-g", "g.cfg", "-o", "in.txt"]);
    let refused = command
        .stdin(fs::File::open(folder.path().join("in.txt")).unwrap())
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&refused.stderr).contains("is one of the inputs"));
}

#[test]
fn output_can_be_thrown_away() {
    let folder = folder();
    let nowhere = if cfg!(windows) { "NUL" } else { "/dev/null" };
    assert_eq!(
        printed(run(
            folder.path(),
            &["count", "-g", "g.cfg", "-o", nowhere, "in.txt"]
        )),
        ""
    );
    assert_eq!(names(folder.path()), ["g.cfg", "in.txt"]);
}

#[test]
fn a_folder_in_place_of_a_file_is_named_as_one() {
    let folder = folder();
    for arguments in [["count", "-g", "."], ["induce", "-q", "."]] {
        let refused = run(folder.path(), &arguments);
        let message = String::from_utf8_lossy(&refused.stderr).to_lowercase();
        assert!(
            message.contains("folder") || message.contains("directory"),
            "{message}"
        );
    }
}

#[test]
fn a_reader_that_leaves_early_is_no_error() {
    let folder = folder();
    let mut command = earley(
        folder.path(),
        &["parse", "--all", "-g", "g.cfg", "-s", &"猫 ".repeat(30)],
    );
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[test]
fn the_model_gives_the_same_tree() {
    let arguments = [
        "parse",
        "-m",
        "english",
        "--best",
        "--format",
        "brackets",
        "-s",
        "Dogs bark.",
    ];
    let expected = "(TOP (S (NP (NNS Dogs)) (VP (VBP bark)) (. .)))\n\n";
    assert_eq!(printed(run(folder().path(), &arguments)), expected);
}

#[test]
#[cfg(feature = "server")]
fn the_workbench_is_served() {
    let folder = folder();
    let mut command = earley(folder.path(), &["serve", "--no-open", "-q", "-g", "g.cfg"]);
    let mut server = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut url = String::new();
    BufReader::new(server.stdout.take().unwrap())
        .read_line(&mut url)
        .unwrap();
    let (host, path) = url
        .trim()
        .trim_start_matches("http://")
        .split_once('/')
        .unwrap();
    let mut response = String::new();
    let asked = std::net::TcpStream::connect(host).and_then(|mut stream| {
        write!(
            stream,
            "GET /{path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n"
        )?;
        stream.read_to_string(&mut response)
    });
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(
        asked.is_ok() && response.contains("<title>earley workbench</title>"),
        "{response}"
    );
}
