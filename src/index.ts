// The library, as docs/library.md describes it. It runs in Node and in browsers alike.
// Whatever is exported here is kept for good.
export { BurinError, InputError, LimitError } from './core/errors';
export type { Job } from './core/job';

export type { AudioFile, Marker } from './audio/audio-file';
export { recordingOfFile } from './audio/origin';
export { openAudio, type OpenOptions } from './audio/open';
export type { SampleFormat } from './audio/pcm/formats';
export { excerptOf, recordingOf, type Recording } from './audio/recording';
export { BlobSink, type Sink } from './audio/sink';
export type { Tags } from './audio/tags/tags';
export { writeAudio, type WriteOptions, type WriteReport } from './audio/write';

export { analyse, analyseUneven, type AnalyseOptions } from './library';
export type { Spectrogram } from './transform/analysis';

export { regionOperation, type Action, type Operation } from './edit/operation';
export { parseProject, type Project } from './edit/project';
export type { Region } from './edit/region';
export { applyOperations, applyProject } from './library';

export { applyChain, processes, type Processed } from './library-processes';

export type { Fault } from './diagnosis/faults';
export { restore, type Restored } from './diagnosis/restore';

export type { Levels } from './levels/levels';
export { measureLevels } from './levels/measure';

export { detect, detectDamage, repair, type DetectOptions } from './library';
export type { Defect } from './restore/defect';
export { templateAt } from './restore/matching/by-template';
export type { DefectTemplate } from './restore/matching/template';
export type { Unrepairable } from './restore/unrepairable';

export type { Band, SemitoneBasis } from './notes/basis';
export { FastBasis } from './notes/fast-basis';
export { estimateTuning } from './notes/tuning';

export type { SeparateOptions } from './spatial/separation/options';
export { separate, type Separation } from './spatial/separation/separate';
export { channelOf, stemsOf } from './spatial/separation/stems';
