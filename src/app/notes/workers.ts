import { TaskWorker, WorkerPool } from '../../core/worker-pool';
import { linked } from '../workers/link';
import type { NotesTasks } from './notes.worker';

const notesWorker = (): Worker =>
  linked(new Worker(new URL('./notes.worker.ts', import.meta.url), { type: 'module' }));

/** The threads of the Notes view. None starts before it is used. */
export class NotesWorkers {
  readonly tiles = new WorkerPool<NotesTasks>(notesWorker);
  readonly measurements = new TaskWorker<NotesTasks>(notesWorker);
  readonly listening = new TaskWorker<NotesTasks>(notesWorker);
}
