use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) struct Scratch(TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) out: String,
    pub(crate) err: String,
    pub(crate) status: i32,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        let this = Self(TempDir::new().unwrap());
        // The manual names the fixtures by their whole path, and the tests by a shorter one.
        for (folder, link) in [("checks", "checks"), ("checks/fixtures", "fixtures")] {
            std::os::unix::fs::symlink(repository().join(folder), this.path(link)).unwrap();
        }
        this
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in a folder, without those two links.
    pub(crate) fn list(&self, folder: &str) -> Vec<String> {
        let names = self
            .path(folder)
            .read_dir()
            .unwrap()
            .map(|it| it.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<String> = names
            .filter(|name| name != "checks" && name != "fixtures")
            .collect();
        names.sort();
        names
    }

    /// A shell line, with the binary under test first on the path. `EARLEY_UNDER_TEST` may name a folder with another.
    pub(crate) fn command(&self, line: &str) -> Command {
        let built = Path::new(env!("CARGO_BIN_EXE_earley")).parent().unwrap();
        let folder = std::env::var_os("EARLEY_UNDER_TEST").map_or(built.to_owned(), PathBuf::from);
        let mut command = Command::new("bash");
        command
            .args(["-c", line])
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command.env(
            "PATH",
            format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()),
        );
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        let output = self.command(line).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{line}: {err}");
        Run {
            out,
            err,
            status: output.status.code().unwrap(),
        }
    }

    /// The output of a line that must succeed.
    #[track_caller]
    pub(crate) fn out(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 0, "{line}: {}", run.err);
        run.out
    }

    /// The message of a line that must end with status 2.
    #[track_caller]
    pub(crate) fn error(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 2, "{line}: {run:?}");
        run.err
    }

    pub(crate) fn json(&self, line: &str) -> Vec<Value> {
        self.run(&format!("{line} --format jsonl"))
            .out
            .lines()
            .map(|it| serde_json::from_str(it).unwrap())
            .collect()
    }

    /// The counts that `earley count` gives for these arguments, with a space between each two.
    #[track_caller]
    pub(crate) fn counts(&self, arguments: &str) -> String {
        let out = self.out(&format!("earley count {arguments}"));
        out.lines()
            .filter_map(|line| line.split('\t').next())
            .collect::<Vec<_>>()
            .join(" ")
    }
}

#[track_caller]
pub(crate) fn assert_has(text: &str, parts: &[&str]) {
    parts
        .iter()
        .for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
}

pub(crate) fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}
