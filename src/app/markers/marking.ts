import { computed, signal } from '@preact/signals-core';
import type { Marker } from '../../audio/audio-file';
import { LimitError } from '../../core/errors';
import { clamp } from '../../core/numbers';
import { hullOf, type Span } from '../../core/span';
import { checkTextSize } from '../../core/text-file';
import { counted } from '../../core/words';
import { formatLabels, LABEL_FILE, parseLabels } from '../../markers/labels';
import {
  markerOver,
  MOST_MARKERS,
  movedEdge,
  spanOf,
  tidyLabel,
  type MarkerChange,
} from '../../markers/markers';
import { changedMarkers } from '../../markers/operation';
import { USUAL_TRACK_RULES } from '../../markers/track-rules';
import { tracksOf } from '../../markers/tracks';
import { remembered } from '../../core/memo';
import { sampleToX } from '../../view/time-axis';
import { TaskHandle } from '../activity';
import { download, pickFile } from '../download';
import type { Editor } from '../editor';
import { levelWorker } from '../levels/worker';
import { spanOfRegion } from '../../edit/region-span';

export const MARKERS_PANEL = 'markers';

function isSame(a: Marker, b: Marker): boolean {
  return a.sample === b.sample && a.length === b.length && a.label === b.label;
}

/** Adding, naming, moving and deleting the open document's markers. Each change is a step in its history. */
export class Marking {
  readonly rules = signal(USUAL_TRACK_RULES);
  readonly finding = new TaskHandle();
  /** A drag that has not ended. */
  readonly pending = signal<MarkerChange | undefined>(undefined);
  /** Set to have the list put the focus in the current marker's label. */
  readonly wantsName = signal(false);
  /** The first that exists is the current one, so that a marker stays current while it is being changed. */
  private readonly chosen = signal<readonly Marker[]>([]);

  readonly shown = computed((): readonly Marker[] => {
    const [{ markers }, pending] = [this.editor.document, this.pending.value];
    return pending ? changedMarkers(markers, pending) : markers;
  });

  readonly current = computed((): Marker | undefined => {
    const { markers } = this.editor.document;
    return this.chosen.value
      .map((chosen) => markers.find((one) => isSame(one, chosen)))
      .find(Boolean);
  });

  readonly tracks = computed(() => {
    const { markers, shape } = this.editor.document;
    return markers.length > 0 ? tracksOf(markers, shape.frameCount) : [];
  });

  /** The region that starts where the current one ends. */
  readonly following = computed(() => {
    const current = this.current.value;
    const end = current?.length && spanOf(current).endSample;
    return end
      ? this.editor.document.markers.find(({ sample, length }) => length && sample === end)
      : undefined;
  });

  constructor(private readonly editor: Editor) {}

  /** The first that is added becomes the current one. */
  async change({ removed, added }: MarkerChange): Promise<void> {
    const { document, activity } = this.editor;
    if (removed.length === added.length && removed.every((one, at) => isSame(one, added[at])))
      return;
    if (
      added.length > removed.length &&
      document.markers.length + added.length - removed.length > MOST_MARKERS
    )
      return activity.report(
        'Markers',
        new LimitError(`A recording holds ${counted(MOST_MARKERS, 'marker')} at most.`),
      );
    if (added.length > 0) this.chosen.value = [added[0], ...removed.slice(0, 1)];
    await document.apply({ kind: 'markers', removed, added });
  }

  /** A region over the selected time, or while playing or with no selection a point at the playhead. */
  add(): Promise<void> {
    const { document, player } = this.editor;
    const selected = player.isPlaying.value
      ? undefined
      : spanOfRegion(document.selection.value, document.shape);
    const sample = player.position.value;
    const noun = selected ? 'Region' : 'Marker';
    const labels = new Set(document.markers.map(({ label }) => label));
    let number = 1;
    while (labels.has(`${noun} ${number}`)) number++;
    const marker = markerOver(
      selected ?? { startSample: sample, endSample: sample },
      `${noun} ${number}`,
    );
    return this.change({ removed: [], added: [marker] });
  }

  rename(marker: Marker, text: string): Promise<void> {
    return this.change({ removed: [marker], added: [{ ...marker, label: tidyLabel(text) }] });
  }

  /** What moving a point or an edge to a sample would change. */
  moving(marker: Marker, side: keyof Span, sample: number): MarkerChange {
    const { markers, shape } = this.editor.document;
    return movedEdge(markers, marker, side, clamp(Math.round(sample), 0, shape.frameCount));
  }

  remove(markers: readonly Marker[]): Promise<void> {
    return this.change({ removed: markers, added: [] });
  }

  async joinWithFollowing(): Promise<void> {
    const [first, second] = [this.current.value, this.following.value];
    if (!first || !second) return;
    const joined = markerOver(hullOf([first, second].map(spanOf)), first.label);
    await this.change({ removed: [first, second], added: [joined] });
  }

  choose(marker: Marker): void {
    this.chosen.value = [marker];
  }

  /** Takes the playhead there, and the view if it is out of sight. */
  goTo(marker: Marker): void {
    const { document, player } = this.editor;
    const time = document.viewport.time.value;
    const x = sampleToX(time, marker.sample);
    if (x < 0 || x > time.width) document.viewport.pan(x - time.width / 2);
    this.choose(marker);
    player.seek(marker.sample);
  }

  step(direction: 1 | -1): void {
    const { document, player } = this.editor;
    // While playing, the playhead has already left the marker that it was sent to.
    const slack = player.isPlaying.value ? document.shape.sampleRate / 2 : 0;
    const from = player.position.value;
    const marker =
      direction > 0
        ? document.markers.find(({ sample }) => sample > from)
        : document.markers.findLast(({ sample }) => sample < from - slack);
    if (marker) this.goTo(marker);
  }

  select(region: Marker): void {
    const { selecting, document } = this.editor;
    selecting.select({
      kind: 'box',
      ...spanOf(region),
      lowHz: 0,
      highHz: document.shape.sampleRate / 2,
    });
  }

  /** A marker that is still being added gets the focus when it arrives. */
  async startNaming(): Promise<void> {
    const { document } = this.editor;
    this.editor.showPanel(MARKERS_PANEL);
    this.wantsName.value = true;
    await document.settled();
    if (!this.current.peek()) this.wantsName.value = false;
  }

  /** The tracks take the place of the regions. */
  async findTracks(): Promise<void> {
    const { document, activity } = this.editor;
    await document.settled();
    const { shape } = document;
    const input = { sound: document.sound(), ...this.rules.value };
    const added = await activity.run(
      'Find tracks',
      (job) => levelWorker.run('findTracks', input, job),
      this.finding,
    );
    if (!added || document !== this.editor.document) return;
    if (shape !== document.shape) return this.findTracks();
    if (added.length < 2)
      activity.notify(
        'info',
        'No silence divides the sound. Shorten the gap, raise the silence level, or add markers.',
      );
    else await this.change({ removed: document.markers.filter(({ length }) => length), added });
  }

  /** Adds those of a file's labels that are not there yet. */
  async importLabels(): Promise<void> {
    const file = await pickFile();
    if (!file) return;
    const { document, activity } = this.editor;
    await activity.run(`Open ${file.name}`, async () => {
      checkTextSize(file.size, LABEL_FILE);
      const { markers, warnings } = parseLabels(
        new Uint8Array(await file.arrayBuffer()),
        document.shape,
      );
      for (const warning of warnings) activity.notify('warning', warning);
      const added = markers.filter(
        (marker) => !document.markers.some((one) => isSame(one, marker)),
      );
      await this.change({ removed: [], added });
    });
  }

  exportLabels(): void {
    const { markers, shape, stem } = this.editor.document;
    download(new Blob([formatLabels(markers, shape.sampleRate)]), `${stem} labels.txt`);
  }
}

const markings = new WeakMap<Editor, Marking>();

/** The panel and the ruler share one. */
export function markingOf(editor: Editor): Marking {
  return remembered(markings, editor, () => new Marking(editor));
}
