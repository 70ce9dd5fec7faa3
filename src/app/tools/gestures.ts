// From pointer movements to selections and strokes, on any picture.
import type { SelectMode } from '../selecting';
import type { Tool } from './tools';

/** Where the pointer is: in CSS pixels, and in fractional samples. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly sample: number;
}

export interface Gesture<At> {
  move(place: At): void;
  /** On release. */
  finish?(): void;
  /** After `finish`, or in its place when the drag is broken off. */
  end?(): void;
}

export type BoxTool = 'marquee' | 'time' | 'band';

/** What the tools mean on one kind of picture. An `Outline` is what a drag has covered. */
export interface ToolSurface<At extends Place, Outline> {
  box(tool: BoxTool, from: At, to: At): Outline;
  lasso(path: readonly At[]): Outline;
  /** Shows an outline while it is drawn, and with none takes it away. */
  sketch(outline?: Outline): void;
  select(outline: Outline, mode: SelectMode): void;
  /** With nothing to pick there, a plain click drops the selection and moves the playhead. */
  click(place: At, mode: SelectMode): void;
  brush(start: At, mode: SelectMode): Gesture<At>;
  wand(place: At, mode: SelectMode): void;
  /** `start` is where the drag began, and `last` where the pointer was before. */
  pan(place: At, last: At, start: At): void;
}

/** Anything shorter is a click. */
const DRAG_PIXELS = 3;
/** Closer points add nothing that can be seen, and would swell the project. */
const POINT_SPACING_PIXELS = 2;

function distance(a: Place, b: Place): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Returns a function that adds a place, and gives the path so far. */
export function trail<At extends Place>(start: At): (place: At) => readonly At[] {
  const path = [start];
  return (place) => {
    if (distance(path[path.length - 1], place) >= POINT_SPACING_PIXELS) path.push(place);
    return path;
  };
}

/** `drag` hears nothing until the pointer has really moved. If it never does, that is a click. */
export function dragOrClick<At extends Place>(
  start: At,
  drag: Gesture<At>,
  click: () => void,
): Gesture<At> {
  let isDrag = false;
  return {
    move(place) {
      isDrag ||= distance(start, place) >= DRAG_PIXELS;
      if (isDrag) drag.move(place);
    },
    finish: () => (isDrag ? drag.finish?.() : click()),
    end: drag.end,
  };
}

export function beginGesture<At extends Place, Outline>(
  surface: ToolSurface<At, Outline>,
  tool: Tool,
  start: At,
  mode: SelectMode,
): Gesture<At> {
  const end = (): void => surface.sketch();
  function selecting(outlineTo: (place: At) => Outline): Gesture<At> {
    let outline: Outline;
    const move = (place: At): void => surface.sketch((outline = outlineTo(place)));
    const finish = (): void => surface.select(outline, mode);
    return dragOrClick(start, { move, finish, end }, () => surface.click(start, mode));
  }
  switch (tool) {
    case 'brush':
      return { ...surface.brush(start, mode), end };
    case 'wand':
      return { move() {}, finish: () => surface.wand(start, mode) };
    case 'hand': {
      let last = start;
      return {
        move(place) {
          surface.pan(place, last, start);
          last = place;
        },
      };
    }
    case 'lasso': {
      const pathTo = trail(start);
      return selecting((place) => surface.lasso(pathTo(place)));
    }
    default:
      return selecting((place) => surface.box(tool, start, place));
  }
}
