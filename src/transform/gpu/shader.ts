import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';

export type ShaderConstants = Readonly<Record<string, number | boolean | string>>;

/** Compiles a file of `shaders/`, with its `${NAME}` holes filled and its `#if` lines resolved. */
export function shaderModule(
  device: GPUDevice,
  source: string,
  constants: ShaderConstants = {},
): GPUShaderModule {
  const parts = source.split(/\$\{(\w+)\}/);
  const text = parts.filter((_, index) => index % 2 === 0);
  const names = parts.filter((_, index) => index % 2 === 1);
  const missing = names.find((name) => !(name in constants));
  if (missing) throw new Error(`The shader needs a value for ${missing}.`);
  return device.createShaderModule({ code: wgsl(text, ...names.map((name) => constants[name])) });
}
