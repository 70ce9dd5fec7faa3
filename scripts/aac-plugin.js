// A Vite plugin that lets the AAC decoder run in Node as it does in a browser.
const PACKAGE = '@martel/audio-file-decoder';

// Its branch for Node calls `require` and takes over the process's errors, while its branch for a
// page needs only `fetch`. And FFmpeg's log would come on top of the one line that a failure gets.
const SHADOWS =
  'const process = undefined, require = undefined, window = {}, console = { log() {}, warn() {} };';
/** Where it would look for its WebAssembly, were that not handed to it. */
const UNUSED_URL = '"decode-audio.wasm",import.meta.url';

export function portableAacDecoder() {
  return {
    name: 'portable-aac-decoder',
    config: () => ({ ssr: { noExternal: [PACKAGE] } }),
    transform: {
      filter: { id: /audio-file-decoder\.js/ },
      handler: (code) => ({
        code: SHADOWS + code.replace(UNUSED_URL, `/* @vite-ignore */ ${UNUSED_URL}`),
        map: null,
      }),
    },
  };
}
