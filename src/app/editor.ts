import { Activity } from './activity';
import { Recovery } from './autosave/recovery';
import { commandsOf, type Commands } from './commands';
import { SCRATCHED_RECORD_DEMO } from './demos/scratched-record';
import { Display } from './display';
import { EditorDocument } from './document';
import { Engine, type EngineName } from './engine';
import { demoSource } from './opening';
import { Probe } from './probe';
import { Processing } from './processes/processing';
import { Selecting } from './selecting';
import { openSpill } from './sound/page-cache';
import { Workers } from './workers/workers';
import { removeOldExports } from './workers/write-file';
import { Workspace } from './workspace';

export type { Dialog } from './workspace';

/** What closed tabs left on the disk can wait for the first picture. */
const TIDY_AFTER_MS = 3000;

/** All the state of one editor. Components read its signals and call its parts. */
export class Editor extends Workspace {
  readonly selecting: Selecting = new Selecting(this);
  readonly probe: Probe = new Probe(this);
  readonly processing: Processing = new Processing(this);
  readonly recovery: Recovery = new Recovery(this);
  readonly commands: Commands = commandsOf(this, this.selecting, this.processing);

  /** An editor that shows the demo. */
  static async start(choice?: EngineName): Promise<Editor> {
    const activity = new Activity();
    const engine = new Engine(activity);
    const services = { activity, engine, display: new Display(), workers: new Workers() };
    services.workers.tiles.start();
    const [source] = await Promise.all([
      demoSource(services, SCRATCHED_RECORD_DEMO),
      engine.start(choice),
    ]);
    const editor = new Editor(services, new EditorDocument(source, services));
    // If this fails, the first real edit will too, and will say why.
    services.workers.edits.run('warmUp', undefined).catch(() => {});
    void editor.recovery.offerBack();
    void removeOldExports();
    setTimeout(() => void openSpill(), TIDY_AFTER_MS);
    return editor;
  }

  protected override onWorkLeft(workId: string): void {
    void this.recovery.offerOnOpening(workId);
  }
}
