import type { Gesture } from '../../src/app/tools/gestures';
import type { Tool, Tools } from '../../src/app/tools/tools';
import type { Viewport } from '../../src/app/viewport';

const MIDDLE_BUTTON = 1;

/** Where a pointer is within an element, in fractional CSS pixels. `offsetX` would round. */
export function pointIn(element: Element, event: MouseEvent): { x: number; y: number } {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** Follows the pointer that has just gone down on `element`, wherever it goes. */
export function followDrag(
  element: HTMLElement,
  down: PointerEvent,
  drag: Gesture<PointerEvent>,
): void {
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

/** Follows a tool's gesture, with each event turned into a place. */
export function followGesture<At>(
  element: HTMLElement,
  down: PointerEvent,
  gesture: Gesture<At>,
  placeOf: (event: PointerEvent) => At,
): void {
  followDrag(element, down, { ...gesture, move: (event) => gesture.move(placeOf(event)) });
}

/** The middle button pans with any tool. Other buttons use none. */
export function toolFor(down: PointerEvent, { tool }: Tools): Tool | undefined {
  return down.button === 0 ? tool.value : down.button === MIDDLE_BUTTON ? 'hand' : undefined;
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
