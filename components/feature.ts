import type { TemplateResult } from 'lit';
import type { IconNode } from 'lucide';
import type { Command } from '../src/app/commands';
import type { Demo } from '../src/app/demos/demo';
import type { Editor } from '../src/app/editor';
import type { Lane } from '../src/view/lanes';
import type { TimeAxis } from '../src/view/time-axis';

/** A canvas that a feature may mark, in CSS pixels. */
export interface Surface {
  readonly place: 'spectrogram' | 'overview';
  readonly time: TimeAxis;
  /** On the overview, every channel's lane is the whole height. */
  readonly lanes: readonly Lane[];
}

/** A tab of the side panel, and what it adds to the rest of the page. Every method may read signals. */
export interface Feature {
  readonly id: string;
  readonly title: string;
  readonly icon: IconNode;
  /** Of the panel, as CSS, where the usual is too narrow. */
  readonly width?: string;
  panel(): TemplateResult;
  /** Takes the spectrogram's place, with both gutters, for as long as it returns something. */
  stage?(): TemplateResult | undefined;
  /** Takes the place of the tool's options, for as long as it returns something. */
  toolOptions?(): TemplateResult | undefined;
  /** A track of its own height under the waveform, with both gutters. */
  track?(): TemplateResult | undefined;
  drawMarks?(context: CanvasRenderingContext2D, surface: Surface): void;
  /** While they are enabled, their keys come before the editor's own. */
  readonly commands?: readonly Command[];
  readonly demos?: readonly Demo[];
}

const TAB_ORDER = [
  'view',
  'edit',
  'restore',
  'process',
  'repair',
  'spectrum',
  'notes',
  'separate',
  'levels',
  'markers',
  'history',
];

/** Each folder of `features/` has a `feature.ts` whose default export makes its feature. */
const makers = import.meta.glob<(editor: Editor) => Feature>('./features/*/feature.ts', {
  eager: true,
  import: 'default',
});

const made = new WeakMap<Editor, Feature[]>();

export function featuresOf(editor: Editor): readonly Feature[] {
  const features =
    made.get(editor) ??
    Object.values(makers)
      .map((make) => make(editor))
      .sort((a, b) => TAB_ORDER.indexOf(a.id) - TAB_ORDER.indexOf(b.id));
  made.set(editor, features);
  return features;
}

/** What the first feature that wants a slot puts in it. */
export function slotContent(
  editor: Editor,
  slot: 'stage' | 'toolOptions',
): TemplateResult | undefined {
  return featuresOf(editor)
    .map((feature) => feature[slot]?.())
    .find(Boolean);
}
