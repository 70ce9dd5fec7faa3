let drain: MessagePort | undefined;

/**
 * A port whose other end is closed, so that what is moved into it is dropped at once.
 * `ArrayBuffer.transfer` will not do: Chromium keeps the bytes of a buffer that came from a blob or
 * a message, and stops counting them towards its next collection.
 */
function openDrain(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  port2.close();
  return port1;
}

/**
 * Frees arrays that nothing will read again, which leaves them empty. Otherwise each thread lets
 * tens of megabytes pile up before it collects them.
 */
export function release(...arrays: readonly ArrayBufferView[]): void {
  const buffers = ownBuffersOf(arrays);
  if (buffers.length > 0) (drain ??= openDrain()).postMessage(undefined, buffers);
}

/** The buffers that can be given away. A part of one may have neighbours that are still in use. */
export function ownBuffersOf(arrays: readonly ArrayBufferView[] = []): ArrayBuffer[] {
  const whole = arrays.filter(
    ({ buffer, byteLength }) => byteLength > 0 && byteLength === buffer.byteLength,
  );
  const buffers = new Set(whole.map(({ buffer }) => buffer));
  return [...buffers].filter((buffer) => buffer instanceof ArrayBuffer);
}
