export interface LambdaRange {
  readonly low: number;
  readonly high: number;
}

/** λ is told apart in as many steps as the picture has colours for, so an edit takes just what is lit. */
export const LAMBDA_STEPS = 32;

/** `byte` is a cell's λ, from 0 to 255. */
export function isWithin({ low, high }: LambdaRange, byte: number): boolean {
  const stepOf = (value: number): number => Math.floor((value * LAMBDA_STEPS) / 256);
  return stepOf(byte) >= stepOf(255 * low) && stepOf(byte) <= stepOf(Math.ceil(255 * high));
}
