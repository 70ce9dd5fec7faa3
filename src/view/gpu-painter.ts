import drawSource from '../../shaders/draw.wgsl?raw';
import type { Commands } from '../transform/gpu/commands';
import { shaderModule } from '../transform/gpu/shader';
import { LINE_THICKNESS_BINS } from '../transform/plan';
import { columnAt, pixelsOf, resizeCanvas, type Resident, type Scene } from './painter';
import { PALETTE_ROWS } from './palette';

/** Records the drawing of strips, straight from their textures. */
export class GpuPainter {
  readonly canvas = document.createElement('canvas');
  private readonly context: GPUCanvasContext;
  private readonly pipeline: GPURenderPipeline;

  constructor(private readonly commands: Commands) {
    const { device } = commands;
    const context = this.canvas.getContext('webgpu');
    if (!context) throw new Error('The browser gave no WebGPU canvas.');
    const format = navigator.gpu.getPreferredCanvasFormat();
    context.configure({ device, format, alphaMode: 'premultiplied' });
    const module = shaderModule(device, drawSource, { PALETTE_ROWS });
    this.context = context;
    this.pipeline = device.createRenderPipeline({
      layout: 'auto',
      vertex: { module },
      fragment: { module, targets: [{ format }] },
    });
  }

  paint({ time, height: canvasHeight, levels, palette, panes }: Scene<Resident<GPUTexture>>): void {
    const { commands, pipeline } = this;
    resizeCanvas(this.canvas, time.width, canvasHeight);
    const view = this.context.getCurrentTexture().createView();
    const pass = commands.encoder().beginRenderPass({
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    for (const { top, height, edges, pieces } of panes) {
      for (const piece of pieces) {
        const { made } = piece.tile.data;
        const [left, right] = pixelsOf(piece, time);
        if (!made || left === right) continue;
        const { samplesPerColumn, columns, plan } = made.strip;
        const fields = Float32Array.of(
          columnAt(made.strip, time, left),
          time.samplesPerPixel / samplesPerColumn,
          ...[left, top, columns, plan.size / 2],
          levels.floorDb,
          255 / (levels.ceilingDb - levels.floorDb),
          plan.angle === 'sharpen' ? LINE_THICKNESS_BINS : 0,
        );
        pass.setBindGroup(0, commands.bind(pipeline, [fields, made.cells, edges, palette]));
        pass.setScissorRect(left, top, right - left, height);
        pass.draw(3);
      }
    }
    pass.end();
  }
}
