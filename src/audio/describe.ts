import type { AudioFile } from './audio-file';
import { SAMPLE_FORMATS } from './pcm/formats';

/** Such as `WAV, 24-bit`, `FLAC, 16-bit` or `Ogg, Opus`. */
export function describeFormat({ container, codec, sampleFormat }: AudioFile): string {
  const parts = [container];
  if (codec !== container && codec !== 'PCM') parts.push(codec);
  if (sampleFormat) parts.push(SAMPLE_FORMATS[sampleFormat].name);
  return parts.join(', ');
}
