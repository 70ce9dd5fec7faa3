// A drawing as the arrays that shaders/rasterise.wgsl reads.
import { reachOf, type Drawing, type Figure } from '../mask/drawing';

const MODES = ['add', 'subtract', 'intersect', 'invert', 'push', 'merge'] as const;
const WORDS_PER_INSTRUCTION = 8;

interface FlatInstruction {
  readonly mode: (typeof MODES)[number];
  readonly figure?: Figure;
}

export interface DrawingTables {
  /** For each key. */
  readonly instructionCount: number;
  readonly instructions: Uint32Array;
  readonly segments: Float32Array;
  readonly rows: Float32Array;
}

function flattened(drawing: Drawing): FlatInstruction[] {
  return drawing.flatMap((instruction): FlatInstruction[] =>
    instruction.mode === 'merge'
      ? [{ mode: 'push' }, ...flattened(instruction.drawing), { mode: 'merge' }]
      : [instruction],
  );
}

function appendSegmentsNear(near: number[], figure: Figure, sample: number): void {
  const { segments } = figure;
  const margin = reachOf(figure) / figure.perSample;
  for (let at = 0; at < segments.length; at += 4) {
    if (segments[at] - margin <= sample && sample <= segments[at + 2] + margin)
      near.push(segments[at], segments[at + 1], segments[at + 2], segments[at + 3]);
  }
}

export function drawingTables(drawing: Drawing, keys: Float32Array): DrawingTables {
  const flat = flattened(drawing);
  const instructions = new Uint32Array(keys.length * flat.length * WORDS_PER_INSTRUCTION);
  const floats = new Float32Array(instructions.buffer);
  const segments: number[] = [];
  const rows: number[] = [];
  flat.forEach(({ mode, figure }, index) => {
    const firstRow = rows.length / 2;
    figure?.rowUnits.forEach((units, row) => rows.push(units, figure.rowPerUnit[row]));
    keys.forEach((sample, key) => {
      const at = (key * flat.length + index) * WORDS_PER_INSTRUCTION;
      instructions[at] = MODES.indexOf(mode);
      if (!figure) return;
      const firstSegment = segments.length / 4;
      appendSegmentsNear(segments, figure, sample);
      instructions.set(
        [firstSegment, segments.length / 4, firstRow, Number(figure.filled)],
        at + 1,
      );
      floats.set([figure.perSample, figure.offset, figure.slope], at + 5);
    });
  });
  return {
    instructionCount: flat.length,
    instructions,
    segments: new Float32Array(segments),
    rows: new Float32Array(rows),
  };
}
