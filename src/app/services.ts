import type { Activity } from './activity';
import type { Display } from './display';
import type { Engine } from './engine';
import type { Workers } from './workers/workers';

/** What outlasts a document. */
export interface Services {
  readonly activity: Activity;
  readonly display: Display;
  readonly engine: Engine;
  readonly workers: Workers;
}
