// What `earley-wasm` gives the worker, for the type checker. The build writes engine.js itself.

export default function load(options: { module_or_path: BufferSource }): Promise<unknown>;

export class Reply {
  status: number;
  text: string;
  free(): void;
}

export class Engine {
  static start(): Engine;
  answer(question: string): Reply;
  has_model(): boolean;
  add_model_file(name: string, bytes: Uint8Array): void;
  use_model(name: string): Reply;
}
