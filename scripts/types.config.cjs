// One file of types for each of the library's entries, holding only what its exports reach.
module.exports = {
  compilationOptions: { preferredConfigPath: './tsconfig.types.json' },
  entries: ['index', 'node'].map((name) => ({
    filePath: `../src/${name}.ts`,
    outFile: `../dist/types/${name}.d.ts`,
    noCheck: true,
    output: { noBanner: true, exportReferencedTypes: false },
  })),
};
