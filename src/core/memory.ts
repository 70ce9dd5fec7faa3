/**
 * Frees arrays that nothing will read again, which leaves them empty. Otherwise each thread lets
 * tens of megabytes pile up before it collects them. Where `transfer` is missing, it does nothing.
 */
export function release(...arrays: readonly ArrayBufferView[]): void {
  for (const { buffer, byteLength } of arrays) {
    // A part of a buffer may have neighbours that are still in use.
    const isWhole = byteLength > 0 && byteLength === buffer.byteLength;
    if (isWhole) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
  }
}
