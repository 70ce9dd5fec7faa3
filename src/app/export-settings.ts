import { signal, type Signal } from '@preact/signals-core';
import { FILE_TYPES, type Container } from '../audio/file-types';
import { bitratesOf, planOutput } from '../audio/output-plan';
import type { OutputPlan } from '../audio/output';
import { isFloat, type SampleFormat } from '../audio/pcm/formats';
import { wholeSpan } from '../audio/recording';
import type { TagChanges } from '../audio/tags/tags';
import { mergedSpans, type Span } from '../core/span';
import type { Region } from '../edit/region';
import { lineageOf, type Stage } from '../flow/stage';
import { withoutMarkers } from '../markers/operation';
import { tracksOf, trackStem, trackTags } from '../markers/tracks';
import { perDocument, type EditorDocument } from './document';
import { exportName, type ExportFormat, type ExportOrder } from './exporting';
import { isTimeRange, spanOfRegion } from '../edit/region-span';

/** `time` is all the sound for as long as the selection lasts. `tracks` is one file a track. */
export type ExportScope = 'all' | 'selection' | 'time' | 'tracks';

const SAMPLE_FORMATS_OFFERED: readonly SampleFormat[] = ['s16', 's24', 's32', 'f32'];

/** What the export dialog was last set to. A choice that the file type lacks gives way to its default. */
export class ExportSettings {
  readonly scope = signal<ExportScope>('all');
  /** What the dialog next opens on. A part of the recording is exported only when it is asked for anew. */
  nextScope: ExportScope = 'all';
  /** As typed. Empty for the suggested name. */
  readonly name = signal('');
  readonly container: Signal<Container>;
  readonly sampleFormat = signal<SampleFormat | undefined>(undefined);
  readonly bitrate = signal<number | undefined>(undefined);
  readonly tags = signal<TagChanges>({});

  constructor(private readonly document: EditorDocument) {
    this.container = signal(document.file.container === 'FLAC' ? 'flac' : 'wav');
  }

  get sampleFormats(): readonly SampleFormat[] {
    const { lossy, standIns } = FILE_TYPES[this.container.value];
    return lossy ? [] : SAMPLE_FORMATS_OFFERED.filter((format) => !standIns?.[format]);
  }

  get bitrates(): readonly number[] {
    return bitratesOf(this.container.value, this.document.shape);
  }

  /** For the whole recording. */
  get format(): ExportFormat {
    return {
      container: this.container.value,
      sampleFormat: this.sampleFormats.find((format) => format === this.sampleFormat.value),
      bitrate: this.bitrates.find((bitrate) => bitrate === this.bitrate.value),
      tags: this.tags.value,
    };
  }

  orderFor(selection?: Region): ExportOrder {
    const { shape, stem } = this.document;
    const scope = this.scope.value;
    const span = scope === 'all' || scope === 'tracks' ? undefined : spanOfRegion(selection, shape);
    const isMasked = span && selection && scope === 'selection' && !isTimeRange(selection, shape);
    const name = this.name.value || `${stem}-${span ? 'selection' : 'edited'}`;
    return {
      name: exportName(name, this.container.value),
      format: { ...this.format, span },
      region: isMasked ? selection : undefined,
    };
  }

  /** One for each file that is to be written. */
  ordersFor(selection?: Region): ExportOrder[] {
    const { markers, shape, stem } = this.document;
    const { format } = this;
    if (this.scope.value !== 'tracks') return [this.orderFor(selection)];
    return tracksOf(markers, shape.frameCount).map((track, _, { length }) => ({
      name: `${trackStem(track, length, stem)}.${FILE_TYPES[format.container].extensions[0]}`,
      format: { ...format, span: track, tags: { ...format.tags, ...trackTags(track, length) } },
    }));
  }

  /** The sound that is written, and so must not go past full scale unless the file is float. */
  spansThatCanClip(orders: readonly ExportOrder[]): Span[] {
    const plan = this.planFor(this.format);
    if (plan.bitrate === 0 && isFloat(plan.format)) return [];
    return mergedSpans(orders.map(({ format }) => format.span ?? wholeSpan(this.document.shape)));
  }

  /** The edited sound. Tracks do without the markers that divided them. */
  get stage(): Stage {
    const { history, sounds, markers } = this.document;
    const { stage } = history.value;
    return this.scope.value === 'tracks'
      ? sounds.stages.after(stage, withoutMarkers(markers))
      : stage;
  }

  /** Throws if the file type cannot hold the recording. */
  planFor(format: ExportFormat): OutputPlan {
    const { file: source, shape } = this.document;
    return planOutput(shape, { ...format, source }, { source, lineage: lineageOf(this.stage) });
  }
}

export const exportSettingsOf = perDocument((document) => new ExportSettings(document));
