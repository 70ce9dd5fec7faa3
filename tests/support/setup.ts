import fc from 'fast-check';

// Property tests draw the same cases on every run, unless SEED asks for others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
