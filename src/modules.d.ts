/** A file of `kernels/`, compiled to WebAssembly by the build. */
declare module '*.ts?wasm' {
  const binary: Uint8Array<ArrayBuffer>;
  export default binary;
}

declare module 'wgsl-preprocessor/wgsl-preprocessor.js' {
  export function wgsl(strings: readonly string[], ...values: unknown[]): string;
}

/** TypeScript has these only in its library for workers, which cannot be loaded beside the DOM's. */
interface FileSystemSyncAccessHandle {
  read(bytes: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  close(): void;
}

interface FileSystemFileHandle {
  createSyncAccessHandle(): Promise<FileSystemSyncAccessHandle>;
}
