// An autoregressive model is its prediction-error filter: Σ model[j]·x[n − j] is the error at n,
// and model[0] is 1.

/** Fits a stable model to separate runs of one signal, by Burg's method. Silence gives order 0. */
export function burg(runs: readonly Float64Array[], order: number): Float64Array {
  const forwards = runs.map((run) => run.slice());
  const backwards = runs.map((run) => run.slice());
  const model = new Float64Array(order + 1);
  model[0] = 1;
  let reflection = 0;
  for (let stage = 1; stage <= order; stage++) {
    let [cross, power] = [0, 0];
    for (let run = 0; run < runs.length; run++) {
      // One sweep applies the last stage and measures this one. forward[n + stage] meets backward[n].
      const [forward, backward] = [forwards[run], backwards[run]];
      let earlier = backward[0] + reflection * forward[stage - 1];
      for (let n = stage; n < forward.length; n++) {
        const error = forward[n] + reflection * backward[n - stage + 1];
        const next = backward[n - stage + 1] + reflection * forward[n];
        forward[n] = error;
        backward[n - stage] = earlier;
        cross += error * earlier;
        power += error * error + earlier * earlier;
        earlier = next;
      }
    }
    if (power === 0) return model.slice(0, stage);
    reflection = (-2 * cross) / power;
    reflect(model, stage, reflection);
  }
  return model;
}

/** Raises a model from order `stage − 1` to `stage`. */
function reflect(model: Float64Array, stage: number, reflection: number): void {
  for (let low = 0, high = stage; low <= high; low++, high--) {
    const before = model[low];
    model[low] += reflection * model[high];
    if (low < high) model[high] += reflection * before;
  }
}

/** The `length` samples that a model expects after `past`. */
export function extrapolate(past: Float64Array, model: Float64Array, length: number): Float64Array {
  const order = model.length - 1;
  const signal = new Float64Array(order + length);
  signal.set(past.subarray(past.length - order));
  for (let n = order; n < signal.length; n++) {
    let sum = 0;
    for (let j = 1; j <= order; j++) sum += model[j] * signal[n - j];
    signal[n] = -sum;
  }
  return signal.subarray(order);
}

/** Solves T·x = `right` by Levinson's recursion. T is symmetric, positive definite and Toeplitz. */
export function solveToeplitz(firstColumn: Float64Array, right: Float64Array): Float64Array {
  const solution = new Float64Array(right.length);
  const model = new Float64Array(right.length + 1);
  model[0] = 1;
  let error = firstColumn[0];
  for (let stage = 0; stage < right.length; stage++) {
    let [modelResidue, solutionResidue] = [0, 0];
    for (let j = 0; j < stage; j++) {
      modelResidue += model[j] * firstColumn[stage - j];
      solutionResidue += solution[j] * firstColumn[stage - j];
    }
    if (stage > 0) {
      const reflection = -modelResidue / error;
      reflect(model, stage, reflection);
      error *= 1 - reflection ** 2;
    }
    const step = (right[stage] - solutionResidue) / error;
    for (let j = 0; j <= stage; j++) solution[j] += step * model[stage - j];
  }
  return solution;
}
