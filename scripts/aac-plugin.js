// Vite plugins that let FFmpeg's AAC decoder and encoder run on any thread, in Node as in a browser.
import { fileURLToPath } from 'node:url';

const DECODER = '@martel/audio-file-decoder';
const ENCODER = '@mediabunny/aac-encoder';

// Its branch for Node calls `require` and takes over the process's errors, while its branch for a
// page needs only `fetch`. And FFmpeg's log would come on top of the one line that a failure gets.
const SHADOWS =
  'const process = undefined, require = undefined, window = {}, console = { log() {}, warn() {} };';
/** Where it would look for its WebAssembly, were that not handed to it. */
const UNUSED_URL = '"decode-audio.wasm",import.meta.url';
/** The module under its wrapper, by its minified name. The package's version is pinned for this. */
const EXPORT = `\nexport { a as createModule };`;

const decoder = {
  name: 'aac-decoder',
  config: () => ({ ssr: { noExternal: [DECODER] } }),
  transform: {
    filter: { id: /audio-file-decoder\.js/ },
    handler: (code) => ({
      code: SHADOWS + code.replace(UNUSED_URL, `/* @vite-ignore */ ${UNUSED_URL}`) + EXPORT,
      map: null,
    }),
  },
};

const ENCODER_MODULE = fileURLToPath(
  new URL(`../node_modules/${ENCODER}/dist/modules/build/aac.js`, import.meta.url),
);

/** The package exports only a wrapper, which starts a worker of its own and posts it every packet. */
const encoder = {
  name: 'aac-encoder',
  config: () => ({
    resolve: { alias: { [`${ENCODER}/module`]: ENCODER_MODULE } },
    ssr: { noExternal: [ENCODER] },
  }),
  transform: {
    filter: { id: /aac-encoder.dist.modules.build.aac\.js/ },
    handler: (code) => ({
      code: code
        .replace(/^Object\.defineProperty\(exports.*$/m, '')
        .replace('exports.default =', 'export default'),
      map: null,
    }),
  },
};

export function aacModules() {
  return [decoder, encoder];
}
