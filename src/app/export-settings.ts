import { signal, type Signal } from '@preact/signals-core';
import { FILE_TYPES, type Container } from '../audio/file-types';
import { bitratesOf, planOutput } from '../audio/output-plan';
import type { OutputPlan } from '../audio/output';
import type { SampleFormat } from '../audio/pcm/formats';
import type { TagChanges } from '../audio/tags/tags';
import type { Region } from '../edit/region';
import { lineageOf } from '../flow/stage';
import { perDocument, type EditorDocument } from './document';
import { exportName, type ExportFormat, type ExportOrder } from './exporting';
import { isTimeRange, spanOfRegion } from './processes/target';

/** `time` is all the sound for as long as the selection lasts. */
export type ExportScope = 'all' | 'selection' | 'time';

const SAMPLE_FORMATS_OFFERED: readonly SampleFormat[] = ['s16', 's24', 's32', 'f32'];

/** What the export dialog was last set to. A choice that the file type lacks gives way to its default. */
export class ExportSettings {
  readonly scope = signal<ExportScope>('all');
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
    const span = scope === 'all' ? undefined : spanOfRegion(selection, shape);
    const isMasked = span && selection && scope === 'selection' && !isTimeRange(selection, shape);
    const name = this.name.value || `${stem}-${span ? 'selection' : 'edited'}`;
    return {
      name: exportName(name, this.container.value),
      format: { ...this.format, span },
      region: isMasked ? selection : undefined,
    };
  }

  /** Throws if the file type cannot hold the recording. */
  planFor(format: ExportFormat): OutputPlan {
    const { file: source, shape, history } = this.document;
    return planOutput(
      shape,
      { ...format, source },
      { source, lineage: lineageOf(history.value.stage) },
    );
  }
}

export const exportSettingsOf = perDocument((document) => new ExportSettings(document));
