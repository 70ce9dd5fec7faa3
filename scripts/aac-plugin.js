// A Vite plugin that lets the AAC decoder run in Node as it does in a browser.
const PACKAGE = '@martel/audio-file-decoder';

export function portableAacDecoder() {
  return {
    name: 'portable-aac-decoder',
    config: () => ({ ssr: { noExternal: [PACKAGE] } }),
    transform: {
      filter: { id: /audio-file-decoder\.js/ },
      // Its branch for Node calls `require` and takes over the process's errors. The branch for a
      // page needs only `fetch`, so these two names are hidden from it.
      handler: (code) => ({ code: `const process = undefined, window = {};${code}`, map: null }),
    },
  };
}
