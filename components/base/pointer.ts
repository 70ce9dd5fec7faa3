import type { Viewport } from '../../src/app/viewport';

export const MIDDLE_BUTTON = 1;

/** Where a pointer is within an element, in fractional CSS pixels. `offsetX` would round. */
export function pointIn(element: Element, event: MouseEvent): { x: number; y: number } {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

export interface Drag {
  move(event: PointerEvent): void;
  /** On release. */
  finish?(): void;
  /** After `finish`, or in its place when Escape or the browser breaks the drag off. */
  end?(): void;
}

/** Follows the pointer that has just gone down on `element`, wherever it goes. */
export function followDrag(element: HTMLElement, down: PointerEvent, drag: Drag): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  const end = (): void => {
    listening.abort();
    drag.end?.();
  };
  const own = (handle: (event: PointerEvent) => void) => (event: PointerEvent) => {
    if (event.pointerId === down.pointerId) handle(event);
  };
  const move = (event: PointerEvent): void => {
    const steps = event.getCoalescedEvents?.() ?? [];
    for (const step of steps.length > 0 ? steps : [event]) drag.move(step);
  };
  const release = (): void => {
    drag.finish?.();
    end();
  };
  const escape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    end();
  };
  element.setPointerCapture(down.pointerId);
  element.addEventListener('pointermove', own(move), options);
  element.addEventListener('pointerup', own(release), options);
  element.addEventListener('pointercancel', own(end), options);
  window.addEventListener('keydown', escape, options);
}

const PIXELS_PER_LINE = 33;
const PIXELS_PER_DOUBLING = 200;

/** The wheel's travel in pixels, along whichever way it turned more. */
export function wheelPixels({ deltaX, deltaY, deltaMode }: WheelEvent): number {
  const delta = Math.abs(deltaX) > Math.abs(deltaY) ? deltaX : deltaY;
  return deltaMode === WheelEvent.DOM_DELTA_PIXEL ? delta : delta * PIXELS_PER_LINE;
}

/** How much a turn of the wheel magnifies. A pinch arrives as many small turns, which count for more. */
export function wheelZoom(event: WheelEvent): number {
  const pixels = wheelPixels(event);
  const isPinch = event.ctrlKey && Math.abs(pixels) < PIXELS_PER_LINE;
  return 2 ** ((-pixels * (isPinch ? 3 : 1)) / PIXELS_PER_DOUBLING);
}

/** The wheel pans time. With Ctrl, or as a pinch, it zooms round `x`. */
export function wheelTime(viewport: Viewport, event: WheelEvent, x: number): void {
  event.preventDefault();
  if (event.ctrlKey || event.metaKey) viewport.zoom(wheelZoom(event), x);
  else viewport.pan(wheelPixels(event));
}
