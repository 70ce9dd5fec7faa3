/** A file of `kernels/`, compiled to WebAssembly by the build. */
declare module '*.ts?wasm' {
  const binary: Uint8Array<ArrayBuffer>;
  export default binary;
}

declare module 'wgsl-preprocessor/wgsl-preprocessor.js' {
  export function wgsl(strings: readonly string[], ...values: unknown[]): string;
}
