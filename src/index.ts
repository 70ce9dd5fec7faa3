export { InputError, LimitError } from './core/errors';
export { recordingOf, type Recording } from './audio/recording';
