import { signal } from '@preact/signals-core';
import { TileCache, type TileMaker } from '../view/tile-cache';
import type { Piece, TileView } from '../view/tiles';
import type { Activity } from './activity';
import type { EditorDocument } from './document';

/** A tile cache that follows a document's edits. Whatever draws from it redraws as tiles arrive. */
export class LiveTiles<Settings, Data> {
  private readonly changes = signal(0);
  private readonly cache: TileCache<Settings, Data>;
  private readonly stopListening: () => void;

  constructor(document: EditorDocument, activity: Activity, maker: TileMaker<Settings, Data>) {
    this.cache = new TileCache(maker, document.shape.frameCount, {
      onChange: () => this.redraw(),
      onError: (error) => activity.report('Draw the picture', error),
    });
    this.stopListening = document.shown.onChange((altered) => this.cache.invalidate(altered));
  }

  /** The pieces that fill each view for now. */
  show(views: readonly TileView<Settings>[]): Piece<Data>[][] {
    void this.changes.value;
    return this.cache.show(views);
  }

  /** Has whatever called `show` draw again. */
  redraw(): void {
    this.changes.value = this.changes.peek() + 1;
  }

  dispose(): void {
    this.stopListening();
    this.cache.dispose();
  }
}
