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

/** FFmpeg's AAC encoder, without the worker that its package wraps it in. The build provides it. */
declare module '@mediabunny/aac-encoder/module' {
  export default function createModule(how: { printErr(): void }): Promise<{
    readonly HEAPU8: Uint8Array<ArrayBuffer>;
    _init_encoder(channelCount: number, sampleRate: number, bitrate: number): number;
    _get_encode_input_ptr(encoder: number, size: number): number;
    _send_frame(encoder: number, position: bigint): number;
    _flush_encoder_start(encoder: number): void;
    /** The packet's size, or zero if none is ready. */
    _receive_packet(encoder: number): number;
    _get_encoded_data(encoder: number): number;
  }>;
}
