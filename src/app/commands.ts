import { clamp } from '../core/numbers';
import { processNamed } from '../processes/registry';
import { sampleToX } from '../view/time-axis';
import type { Workspace } from './workspace';
import type { Processing } from './processes/processing';
import { saveProject } from './projects';
import { WHOLE, type Grip, type Selecting } from './selecting';
import { BRUSH_SIZES, TOOLS, type Tool } from './tools/tools';

/** Something that a button and a key can both ask for. */
export interface Command {
  readonly label: string;
  /** Such as `B`, `Shift+Space` or `Mod+Z`. Mod is Ctrl, or Cmd on a Mac. The first is shown. */
  readonly keys?: readonly string[];
  /** Whether it changes the selected sound. Its key then counts only on the picture, with the selection in sight. */
  readonly changesSelected?: boolean;
  run(): unknown;
  isEnabled?(): boolean;
}

const NUDGE_PIXELS = 2;
/** Of the picture's height. */
const NUDGE_SHARE = 0.005;

type Group<Name extends string> = Readonly<Record<Name, Command>>;

export interface Commands {
  readonly file: Group<'open' | 'save' | 'export' | 'undo' | 'redo' | 'help' | 'search' | 'panel'>;
  readonly tools: Group<Tool | 'smaller' | 'larger'>;
  readonly selection: Group<
    'all' | 'none' | 'invert' | 'erase' | 'heal' | 'copy' | 'paste' | 'cut' | 'trim'
  >;
  readonly nudge: Group<
    'earlier' | 'later' | 'higher' | 'lower' | 'shorter' | 'longer' | 'startEarlier' | 'startLater'
  >;
  readonly playback: Group<'play' | 'hear' | 'loop' | 'compare' | 'start' | 'end'>;
  readonly view: Group<
    | 'zoomIn'
    | 'zoomOut'
    | 'all'
    | 'selection'
    | 'earlier'
    | 'later'
    | 'higher'
    | 'lower'
    | 'taller'
    | 'shorter'
  >;
}

export function commandsOf(
  workspace: Workspace,
  selecting: Selecting,
  processing: Processing,
): Commands {
  return {
    file: fileCommands(workspace),
    tools: toolCommands(workspace),
    selection: selectionCommands(workspace, selecting, processing),
    nudge: nudgeCommands(workspace, selecting),
    playback: playbackCommands(workspace, selecting),
    view: viewCommands(workspace, selecting),
  };
}

function command(
  label: string,
  keys: string,
  run: () => unknown,
  isEnabled?: () => boolean,
): Command {
  return { label, keys: keys.split(' '), run, isEnabled };
}

function fileCommands(workspace: Workspace): Commands['file'] {
  // Undo is offered while an edit is still running, and waits its turn behind it.
  const canUndo = (): boolean =>
    workspace.document.history.value.canUndo || workspace.activity.tasks.value.length > 0;
  const canRedo = (): boolean =>
    workspace.document.history.value.canRedo || workspace.activity.tasks.value.length > 0;
  return {
    open: command('Open a recording or a project', 'Mod+O', () => workspace.showPicker?.()),
    save: command('Save project', 'Mod+S', () => saveProject(workspace)),
    export: command('Export', 'Mod+E', () => (workspace.dialog.value = 'export')),
    undo: command(
      'Undo',
      'Mod+Z',
      () => workspace.document.revise('Undo', (now) => now.undo()),
      canUndo,
    ),
    redo: command(
      'Redo',
      'Mod+Shift+Z Mod+Y',
      () => workspace.document.revise('Redo', (now) => now.redo()),
      canRedo,
    ),
    search: command('Search every command', 'Mod+K', () => (workspace.dialog.value = 'search')),
    panel: command(
      'Show or hide the side panel',
      '\\',
      () => (workspace.showsPanel.value = !workspace.showsPanel.value),
    ),
    help: command('All keys', '?', () => (workspace.dialog.value = 'keys')),
  };
}

function toolCommands({ tools }: Workspace): Commands['tools'] {
  const pick = (tool: Tool): Command =>
    command(TOOLS[tool].label, TOOLS[tool].key, () => (tools.tool.value = tool));
  const resize = (factor: number): void => {
    const size = Math.round(tools.brushSize.value * factor);
    const stepped = size === tools.brushSize.value ? size + Math.sign(factor - 1) : size;
    tools.brushSize.value = clamp(stepped, BRUSH_SIZES.least, BRUSH_SIZES.most);
  };
  return {
    brush: pick('brush'),
    marquee: pick('marquee'),
    lasso: pick('lasso'),
    wand: pick('wand'),
    time: pick('time'),
    band: pick('band'),
    hand: pick('hand'),
    smaller: command('Smaller brush', '[', () => resize(0.8)),
    larger: command('Larger brush', ']', () => resize(1.25)),
  };
}

function selectionCommands(
  workspace: Workspace,
  selecting: Selecting,
  processing: Processing,
): Commands['selection'] {
  const isSelected = (): boolean => selecting.bounds.value !== undefined;
  // The piano roll shows notes, and not the box round them that these would act on.
  const isOnSpectrogram = (): boolean => workspace.picture.value === 'spectrogram';
  const editing = (label: string, keys: string, run: () => unknown): Command => ({
    ...command(label, keys, run, () => isSelected() && isOnSpectrogram()),
    changesSelected: true,
  });
  return {
    all: command('Select all', 'Mod+A', () => selecting.selectAll()),
    none: command('Deselect', 'Escape Mod+D', () => selecting.clear(), isSelected),
    invert: command(
      'Invert selection',
      'I',
      () => selecting.extend({ mode: 'invert' }),
      isSelected,
    ),
    erase: editing('Erase', 'Delete Backspace', () => selecting.apply({ kind: 'erase' })),
    heal: editing('Heal', 'Enter', () => selecting.apply({ kind: 'heal' })),
    cut: editing('Cut the selected time', 'Mod+X', () => processing.apply(processNamed('cut'))),
    trim: editing('Trim to the selected time', 'Shift+T', () =>
      processing.apply(processNamed('trim')),
    ),
    copy: command('Copy', 'Mod+C', () => selecting.copy(), isSelected),
    paste: command(
      'Paste at the playhead',
      'Mod+V',
      () => selecting.paste(),
      () => !!selecting.copied.value && isOnSpectrogram(),
    ),
  };
}

function nudgeCommands(workspace: Workspace, selecting: Selecting): Commands['nudge'] {
  const nudge = (
    label: string,
    key: string,
    grip: Grip,
    across: number,
    up: number = 0,
  ): Command => {
    const run = (): void => {
      const samples = Math.ceil(
        NUDGE_PIXELS * workspace.document.viewport.time.value.samplesPerPixel,
      );
      selecting.shift(grip, across * samples, up * NUDGE_SHARE);
      selecting.cue();
    };
    return command(
      label,
      key,
      run,
      () => !!selecting.frame.value && workspace.picture.value === 'spectrogram',
    );
  };
  return {
    earlier: nudge('Nudge earlier', 'Mod+ArrowLeft', WHOLE, -1),
    later: nudge('Nudge later', 'Mod+ArrowRight', WHOLE, 1),
    higher: nudge('Nudge higher', 'Mod+ArrowUp', WHOLE, 0, 1),
    lower: nudge('Nudge lower', 'Mod+ArrowDown', WHOLE, 0, -1),
    shorter: nudge('End earlier', 'Shift+ArrowLeft', ['endSample'], -1),
    longer: nudge('End later', 'Shift+ArrowRight', ['endSample'], 1),
    startEarlier: nudge('Start earlier', 'Mod+Shift+ArrowLeft', ['startSample'], -1),
    startLater: nudge('Start later', 'Mod+Shift+ArrowRight', ['startSample'], 1),
  };
}

function playbackCommands(workspace: Workspace, selecting: Selecting): Commands['playback'] {
  const { player } = workspace;
  const playOrStop = (play: () => void) => () => (player.isPlaying.value ? player.stop() : play());
  const compare = (): void => {
    const { monitor } = workspace.document.shown;
    monitor.value = monitor.value === 'edited' ? 'original' : 'edited';
  };
  const jump = (direction: number): void => {
    player.seek(direction * workspace.document.shape.frameCount);
    workspace.document.viewport.pan(direction * workspace.document.shape.frameCount * 32);
  };
  return {
    play: command(
      'Play or stop',
      'Space',
      playOrStop(() => player.play(selecting.bounds.value)),
    ),
    hear: command(
      'Play only the selection’s content',
      'Shift+Space',
      playOrStop(() => selecting.hear()),
      () => !!selecting.bounds.value,
    ),
    loop: command('Loop', 'R', () => (player.loops.value = !player.loops.value)),
    compare: command('Switch between edited and original', 'O', compare),
    start: command('Go to the start', 'Home', () => jump(-1)),
    end: command('Go to the end', 'End', () => jump(1)),
  };
}

function viewCommands(workspace: Workspace, selecting: Selecting): Commands['view'] {
  const { player, display } = workspace;
  /** Round the playhead where it is on screen, and otherwise round the middle. */
  const zoom = (factor: number): void => {
    const { viewport } = workspace.document;
    const x = sampleToX(viewport.time.value, player.position.value);
    viewport.zoom(factor, x > 0 && x <= display.width.value + 1 ? x : undefined);
  };
  const pan = (share: number): void => workspace.document.viewport.pan(share * display.width.value);
  const showSelection = (): void => {
    if (selecting.bounds.value) workspace.document.viewport.zoomToBox(selecting.bounds.value);
  };
  return {
    zoomIn: command('Zoom in', '+ =', () => zoom(2)),
    zoomOut: command('Zoom out', '-', () => zoom(0.5)),
    all: command('Show everything', '0', () => workspace.document.viewport.showAll()),
    selection: command('Zoom to the selection', 'Z', showSelection, () => !!selecting.bounds.value),
    earlier: command('Pan earlier', 'ArrowLeft', () => pan(-0.15)),
    later: command('Pan later', 'ArrowRight', () => pan(0.15)),
    higher: command('Pan higher', 'ArrowUp', () => workspace.document.viewport.panFrequency(-0.15)),
    lower: command('Pan lower', 'ArrowDown', () => workspace.document.viewport.panFrequency(0.15)),
    taller: command('Zoom in on frequency', 'Shift+ArrowUp', () =>
      workspace.document.viewport.zoomFrequency(1.5),
    ),
    shorter: command('Zoom out of frequency', 'Shift+ArrowDown', () =>
      workspace.document.viewport.zoomFrequency(1 / 1.5),
    ),
  };
}
