import fc from 'fast-check';

// Property tests draw the same cases on every run, unless SEED asks for others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// Node 20 lacks it, and without it no test would notice a read of samples that were freed.
ArrayBuffer.prototype.transfer ??= function () {
  return structuredClone(this, { transfer: [this] });
};
