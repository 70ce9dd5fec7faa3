import { effect, signal } from '@preact/signals-core';
import type { ReactiveController, ReactiveControllerHost } from 'lit';

/** An element's size in whole CSS pixels, and how many of the screen's pixels make one. */
export interface Size {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

/** Draws in the next frame whenever the host is resized, or a signal that `draw` read has changed. */
export class Redraw implements ReactiveController {
  private readonly size = signal<Size | undefined>(undefined);
  private readonly observer = new ResizeObserver(() => this.measure());
  private connection?: AbortController;
  private stopWatching?: () => void;
  private frame = 0;

  constructor(
    private readonly host: ReactiveControllerHost & HTMLElement,
    private readonly draw: (size: Size) => void,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    this.connection = new AbortController();
    this.observer.observe(this.host);
    this.watchPixelRatio(this.connection.signal);
    this.run();
  }

  hostDisconnected(): void {
    this.connection?.abort();
    this.observer.disconnect();
    this.stopWatching?.();
    cancelAnimationFrame(this.frame);
  }

  /** For a change that no signal tells of. */
  request(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.run());
  }

  private run(): void {
    this.stopWatching?.();
    let hasDrawn = false;
    this.stopWatching = effect(() => {
      // The second run reads no signal, so further changes cost nothing until the frame is drawn.
      if (hasDrawn) return this.request();
      hasDrawn = true;
      const size = this.size.value;
      if (size && size.width > 0 && size.height > 0) this.draw(size);
    });
  }

  private measure(): void {
    const { clientWidth: width, clientHeight: height } = this.host;
    this.size.value = { width, height, pixelRatio: devicePixelRatio };
  }

  /** Moving the window to another screen changes the ratio, and no size. */
  private watchPixelRatio(signal: AbortSignal): void {
    const onChange = (): void => {
      this.measure();
      this.watchPixelRatio(signal);
    };
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener('change', onChange, { once: true, signal });
  }
}
