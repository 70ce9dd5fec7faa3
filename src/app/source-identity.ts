import type { AudioFile } from '../audio/audio-file';
import { isCancellation } from '../core/errors';
import { unlessCancelled, type Job } from '../core/job';
import type { Workers } from './workers/workers';

/** A file up to this size is summed at once, in a few milliseconds. */
const SMALL_FILE_BYTES = 32 * 2 ** 20;

/** Work that is done once, unless it fails. */
function once<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () => {
    if (result) return result;
    result = work();
    result.catch(() => (result = undefined));
    return result;
  };
}

/** What tells an opened file's sound from any other. Each hash is taken when it is first needed. */
export class SourceIdentity {
  /** The digest, from when it has been taken. */
  knownDigest?: string;

  readonly fingerprint = once(() => this.workers.output.run('fingerprint', this.file));
  /** Reads the whole of a long file, so neither a picture nor an edit waits for it. */
  readonly digest = once(
    async () => (this.knownDigest = await this.workers.files.run('digest', this.file)),
  );
  private readonly firstChecksum = once(() => this.checksum({}));

  constructor(
    private readonly blob: Blob,
    private readonly file: AudioFile,
    private readonly workers: Workers,
  ) {
    if (blob.size <= SMALL_FILE_BYTES) void this.firstChecksum();
  }

  /** Takes the hashes ahead of need, the most urgent first. Whoever needs one learns if it fails. */
  async prepare(): Promise<void> {
    for (const take of [this.fingerprint, this.firstChecksum]) await take().catch(() => {});
  }

  /** Firefox reads a file that was overwritten without a word, and Chromium goes only by its date. */
  async hasChanged(job: Job): Promise<boolean> {
    try {
      const first = await unlessCancelled(this.firstChecksum(), job);
      return first !== (await this.checksum(job));
    } catch (error) {
      if (isCancellation(error)) throw error;
      return true;
    }
  }

  /** A compressed file was decoded on opening, and is not read again. */
  private async checksum(job: Job): Promise<string> {
    const isReadInPlace = this.blob instanceof File && this.file.codec === 'PCM';
    return isReadInPlace ? this.workers.files.run('checksum', this.blob, job) : '';
  }
}
