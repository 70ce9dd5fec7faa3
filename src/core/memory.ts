/**
 * Frees arrays that nothing will read again, which leaves them empty. Otherwise each thread lets
 * tens of megabytes pile up before it collects them.
 */
export function release(...arrays: readonly ArrayBufferView[]): void {
  for (const { buffer, byteLength } of arrays) {
    // A part of a buffer may have neighbours that are still in use.
    const isWhole = byteLength > 0 && byteLength === buffer.byteLength;
    if (!isWhole) continue;
    const { transfer } = buffer as { transfer?(length: number): unknown };
    if (transfer) transfer.call(buffer, 0);
    // Node 20 lacks `transfer`. Moved into a new object, the bytes go at the next quick collection.
    else structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
  }
}
