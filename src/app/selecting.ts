import { computed, effect, signal } from '@preact/signals-core';
import { overlaps, widened } from '../core/span';
import type { Rule } from '../edit/cells';
import { regionOperation, type Action } from '../edit/operation';
import { regionBounds, type Bounds, type Region, type Shape, type Step } from '../edit/region';
import { frameOf, movesInFrequency, reshaped, shiftedFrame } from '../edit/reshape';
import { EDIT_SIZES } from '../transform/filter';
import { unitsShown } from '../view/frequency-axis';
import { columnLengthFor } from '../view/tiles';
import { visibleSpan } from '../view/time-axis';
import { nearestZeroCrossing } from './tools/snapping';
import type { Workspace } from './workspace';

export type SelectMode = 'replace' | 'add' | 'subtract';

/** The sides of a selection that move together. */
export type Grip = readonly (keyof Bounds)[];
export const WHOLE: Grip = ['startSample', 'endSample', 'lowHz', 'highHz'];

export function selectModeOf(keys: { shiftKey: boolean; altKey: boolean }): SelectMode {
  return keys.altKey ? 'subtract' : keys.shiftKey ? 'add' : 'replace';
}

/** Making and changing the selection, and the operations on it. */
export class Selecting {
  /** The selection, on the channels that are chosen now. */
  readonly region = computed((): Region | undefined => {
    const { selection, editedChannels } = this.workspace.document;
    return selection.value && { ...selection.value, channels: editedChannels.value };
  });

  /** Undefined while nothing is selected. */
  readonly bounds = computed((): Bounds | undefined => {
    const region = this.region.value;
    return region && regionBounds(region, this.workspace.document.shape);
  });

  /** The box that the selection is held by. */
  readonly frame = computed(() => this.region.value && frameOf(this.region.value));

  readonly copied = signal<{ region: Region; startSample: number } | undefined>(undefined);

  constructor(private readonly workspace: Workspace) {
    // A copy is a place in the sound, and not its samples.
    effect(() => {
      void workspace.document.shape;
      this.copied.value = undefined;
    });
  }

  regionOf(shape: Shape): Region {
    return {
      channels: this.workspace.document.editedChannels.value,
      steps: [{ mode: 'add', shape }],
    };
  }

  /** A new selection takes the playhead to its start, so that Space plays it. */
  select(shape: Shape, mode: SelectMode = 'replace'): void {
    const { document } = this.workspace;
    if (mode !== 'replace' && this.region.value) this.extend({ mode, shape });
    else if (mode !== 'subtract') {
      document.selection.value = this.regionOf(shape);
      this.cue();
    }
    if (mode !== 'subtract') void this.limitSelection();
  }

  /** A stroke of the brush. */
  async paint(shape: Shape, action: Action): Promise<void> {
    const region = await this.withinLambdas(this.regionOf(shape));
    if (region) await this.applyTo(region, action);
  }

  private async limitSelection(): Promise<void> {
    const [region, { document, display }] = [this.region.value, this.workspace];
    if (!region || !display.lambdaLimit.value) return;
    const limited = await this.withinLambdas(region);
    if (region === this.region.value) document.selection.value = limited;
  }

  /** While the picture is limited to a range of λ, the part of a region that is lit, if any is. */
  private async withinLambdas(region: Region): Promise<Region | undefined> {
    const { document, display, activity } = this.workspace;
    const limit = display.lambdaLimit.value;
    if (!limit) return region;
    const { shape, viewport } = document;
    const samplesPerColumn = columnLengthFor(
      viewport.time.value.samplesPerPixel / devicePixelRatio,
    );
    const cells = await this.cellsMeeting({ kind: 'lambda', ...limit, samplesPerColumn }, region);
    if (!cells || shape !== this.workspace.document.shape) return undefined;
    const lit: Region = {
      ...region,
      steps: [...region.steps, { mode: 'intersect', shape: cells }],
    };
    if (regionBounds(lit, shape)) return lit;
    activity.notify(
      'info',
      'No cell there chose a λ in the range. Widen it, or turn off Edit along λ.',
    );
  }

  private cellsMeeting(rule: Rule, region: Region): Promise<Shape | undefined> {
    const { document, activity, workers, display } = this.workspace;
    const input = { sound: document.sound(), region, rule, settings: display.analysis.value };
    return activity.run('Narrow the selection', (job) => workers.edits.run('narrow', input, job));
  }

  cue(): void {
    const { player } = this.workspace;
    if (this.bounds.value && !player.isPlaying.value) player.seek(this.bounds.value.startSample);
  }

  /** Moves sides of a region, by samples and by a share of the picture's height, and selects the result. */
  shift(
    grip: Grip,
    samples: number,
    rise: number,
    region: Region | undefined = this.region.value,
  ): void {
    const { document } = this.workspace;
    const frame = region && frameOf(region);
    if (!frame) return;
    const axis = document.viewport.frequency.value;
    const units = movesInFrequency(region) ? rise * unitsShown(axis) : 0;
    const moved = shiftedFrame(frame, grip, { samples, units }, axis.scale, document.shape);
    document.selection.value = reshaped(region, frame, moved, axis.scale);
  }

  async snapToZeroCrossings(): Promise<void> {
    const { document, tools, display } = this.workspace;
    const [region, frame] = [this.region.value, this.frame.value];
    if (!tools.snapsToZero.value || !region || !frame) return;
    const crossings = [frame.startSample, frame.endSample].map((edge) =>
      // A file that cannot be read is reported by the picture.
      nearestZeroCrossing(document.edited, region.channels, Math.round(edge)).catch(() => edge),
    );
    const [startSample, endSample] = await Promise.all(crossings);
    if (region !== this.region.value || endSample <= startSample) return;
    document.selection.value = reshaped(
      region,
      frame,
      { ...frame, startSample, endSample },
      display.scale.value,
    );
    this.cue();
  }

  /** Whether any of the selection can be seen. */
  get isOnScreen(): boolean {
    const [bounds, { time, frequency }] = [this.bounds.value, this.workspace.document.viewport];
    if (!bounds || !overlaps(bounds, visibleSpan(time.value))) return false;
    const { lowHz, highHz } = frequency.value;
    return (
      this.workspace.picture.value !== 'spectrogram' ||
      (bounds.highHz > lowHz && bounds.lowHz < highHz)
    );
  }

  selectAll(): void {
    const { frameCount, sampleRate } = this.workspace.document.shape;
    const everything = { startSample: 0, endSample: frameCount, lowHz: 0, highHz: sampleRate / 2 };
    this.select({ kind: 'box', ...everything });
  }

  clear(): void {
    this.workspace.document.selection.value = undefined;
  }

  extend(step: Step): void {
    const region = this.region.value;
    if (region)
      this.workspace.document.selection.value = { ...region, steps: [...region.steps, step] };
  }

  /** An undefined width is chosen from the region's shape. */
  feather(widths: Pick<Region, 'featherSamples' | 'featherHz'>): void {
    const region = this.region.value;
    if (region) this.workspace.document.selection.value = { ...region, ...widths };
  }

  /** Grows over the cells on screen that are connected to a place and near its level. */
  async wand(at: { channel: number; sample: number; hz: number }, mode: SelectMode): Promise<void> {
    const { document, activity, workers, display, tools } = this.workspace;
    const { startSample, endSample } = visibleSpan(document.viewport.time.value);
    const seed = {
      channel: at.channel,
      sample: Math.floor(at.sample),
      hz: at.hz,
      toleranceDb: tools.wandToleranceDb.value,
      span: { startSample: Math.floor(startSample), endSample: Math.ceil(endSample) },
      settings: display.analysis.value,
    };
    const shape = await activity.run('Magic wand', (job) =>
      workers.edits.run('wand', { sound: document.sound(), seed }, job),
    );
    if (shape && document === this.workspace.document) this.select(shape, mode);
  }

  /** Keeps only the selected cells that meet a rule. */
  async narrow(rule: Rule): Promise<void> {
    const { document, activity } = this.workspace;
    const region = this.region.value;
    if (!region) return;
    const shape = await this.cellsMeeting(rule, region);
    if (!shape || region !== this.region.value) return;
    if (regionBounds(this.regionOf(shape), document.shape))
      this.extend({ mode: 'intersect', shape });
    else
      activity.notify('info', 'No selected cell meets that rule, so the selection stays as it is.');
  }

  async apply(action: Action): Promise<void> {
    if (this.region.value) await this.applyTo(this.region.value, action);
  }

  async applyTo(region: Region, action: Action): Promise<void> {
    const { document, tools } = this.workspace;
    if (!regionBounds(region, document.shape)) return;
    await this.workspace.apply(
      regionOperation(action, region, document.shape, tools.editLambda.value),
    );
  }

  copy(): void {
    const [region, bounds] = [this.region.value, this.bounds.value];
    if (!region || !bounds) return;
    this.copied.value = { region, startSample: bounds.startSample };
    this.workspace.activity.notify(
      'info',
      'Copied. Put the playhead where it should start, and paste.',
    );
  }

  async paste(): Promise<void> {
    const { player, activity, document } = this.workspace;
    if (!this.copied.value) return;
    const { region, startSample } = this.copied.value;
    const position = player.position.value;
    const offsetSamples = position - startSample;
    if (
      !overlaps(
        widened({ startSample: position, endSample: position }, 1),
        visibleSpan(document.viewport.time.value),
      )
    ) {
      activity.notify('info', 'The playhead is off screen, so nothing was pasted.');
      return;
    }
    if (offsetSamples !== 0) return this.applyTo(region, { kind: 'paste', offsetSamples });
    activity.notify('info', 'The playhead is where the copy came from. Move it, then paste.');
  }

  /** Plays what lies inside the selection, and nothing else. */
  hear(): void {
    const { document, player, workers } = this.workspace;
    const [region, bounds] = [this.region.value, this.bounds.value];
    if (!region || !bounds) return;
    const read = (channel: number, start: number, length: number): Promise<Float32Array> => {
      const span = { startSample: start, endSample: start + length };
      const sound = document.sound(widened(span, Math.max(...EDIT_SIZES)));
      return workers.output.run('readContent', { sound, region, channel, start, length });
    };
    player.audition({ ...document.shape, read }, bounds);
  }
}
