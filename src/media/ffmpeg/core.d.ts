// The package ships no types. These are the parts of it and of Emscripten's file system that we use.
declare module '@ffmpeg/core' {
  interface DeviceOperations {
    write(stream: unknown, heap: Int8Array, offset: number, length: number): number;
  }

  export interface Core {
    HEAPU8: Uint8Array;
    FS: {
      filesystems: { WORKERFS: { reader: unknown } };
      mkdir(path: string): void;
      mount(type: unknown, options: unknown, path: string): void;
      unmount(path: string): void;
      makedev(major: number, minor: number): number;
      mkdev(path: string, device: number): void;
      registerDevice(device: number, operations: DeviceOperations): void;
    };
    exec(...args: string[]): number;
    reset(): void;
    setLogger(logger: (entry: { message: string }) => void): void;
  }

  export default function createCore(options: {
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void;
  }): Promise<Core>;
}
