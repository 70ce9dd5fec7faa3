/**
 * A worker whose script may lie on another origin than the page, as when the editor is embedded
 * from a static host. Browsers refuse that, but let a local script import it. The build puts this
 * in place of `Worker`.
 */
export class HostedWorker extends globalThis.Worker {
  constructor(script: URL | string, options?: WorkerOptions) {
    const url = new URL(script, location.href);
    const local = (): Blob =>
      new Blob([`import ${JSON.stringify(url)};`], { type: 'text/javascript' });
    super(url.origin === location.origin ? url : URL.createObjectURL(local()), options);
  }
}
