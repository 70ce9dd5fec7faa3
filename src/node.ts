// The part of the library that needs Node: files by their paths.
export {
  openAudioFile,
  writeAudioFile,
  type OpenFileOptions,
  type WriteFileOptions,
} from './node/audio-files';
