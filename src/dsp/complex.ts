// Small complex vectors and Hermitian matrices. Arrays interleave re and im; matrices go row by row.

export function complexVector(real: ArrayLike<number>): Float64Array {
  return Float64Array.from({ length: 2 * real.length }, (_, at) => (at % 2 ? 0 : real[at / 2]));
}

/** Writes aᴴb to `out` at `at`. */
export function innerProduct(
  a: Float64Array,
  b: Float64Array,
  out: Float64Array = new Float64Array(2),
  at: number = 0,
): Float64Array {
  let re = 0;
  let im = 0;
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  out[at] = re;
  out[at + 1] = im;
  return out;
}

/** out += (re + i · im) · vector. */
export function addScaled(out: Float64Array, vector: Float64Array, re: number, im: number): void {
  for (let i = 0; i < vector.length; i += 2) {
    out[i] += re * vector[i] - im * vector[i + 1];
    out[i + 1] += re * vector[i + 1] + im * vector[i];
  }
}

export function multiply(matrix: Float64Array, vector: Float64Array, out: Float64Array): void {
  const width = vector.length;
  for (let i = 0, at = 0; i < width; i += 2) {
    let re = 0;
    let im = 0;
    for (let j = 0; j < width; j += 2, at += 2) {
      re += matrix[at] * vector[j] - matrix[at + 1] * vector[j + 1];
      im += matrix[at] * vector[j + 1] + matrix[at + 1] * vector[j];
    }
    out[i] = re;
    out[i + 1] = im;
  }
}

/** Σ x xᴴ, from the real products of rows that alternate between real and imaginary parts. */
export function hermitianFrom(products: Float64Array, out: Float64Array): Float64Array {
  const width = Math.sqrt(products.length);
  for (let i = 0, at = 0; i < width; i += 2) {
    for (let j = 0; j < width; j += 2, at += 2) {
      out[at] = products[i * width + j] + products[(i + 1) * width + j + 1];
      out[at + 1] = products[(i + 1) * width + j] - products[i * width + j + 1];
    }
  }
  return out;
}

/** Adds a share of the diagonal's mean to the diagonal, which makes any covariance invertible. */
export function loadDiagonal(matrix: Float64Array, share: number): void {
  const size = Math.sqrt(matrix.length / 2);
  const step = 2 * size + 2;
  let trace = 0;
  for (let at = 0; at < matrix.length; at += step) trace += matrix[at];
  const load = (share * trace) / size || 1;
  for (let at = 0; at < matrix.length; at += step) matrix[at] += load;
}

/** Replaces the lower triangle of a positive definite matrix with its Cholesky factor. */
export function factorise(matrix: Float64Array): void {
  const width = Math.sqrt(2 * matrix.length);
  for (let row = 0, i = 0; i < width; row += width, i += 2) {
    for (let above = 0, j = 0; j <= i; above += width, j += 2) {
      let re = matrix[row + j];
      let im = matrix[row + j + 1];
      for (let k = 0; k < j; k += 2) {
        re -= matrix[row + k] * matrix[above + k] + matrix[row + k + 1] * matrix[above + k + 1];
        im -= matrix[row + k + 1] * matrix[above + k] - matrix[row + k] * matrix[above + k + 1];
      }
      matrix[row + j] = j < i ? re / matrix[above + j] : Math.sqrt(re);
      matrix[row + j + 1] = j < i ? im / matrix[above + j] : 0;
    }
  }
}

/** Replaces `x` with matrix⁻¹ · x, for a matrix that has been through `factorise`. */
export function solve(factor: Float64Array, x: Float64Array): void {
  const width = x.length;
  for (let row = 0, i = 0; i < width; row += width, i += 2) {
    let re = x[i];
    let im = x[i + 1];
    for (let k = 0; k < i; k += 2) {
      re -= factor[row + k] * x[k] - factor[row + k + 1] * x[k + 1];
      im -= factor[row + k] * x[k + 1] + factor[row + k + 1] * x[k];
    }
    x[i] = re / factor[row + i];
    x[i + 1] = im / factor[row + i];
  }
  for (let row = factor.length - width, i = width - 2; i >= 0; row -= width, i -= 2) {
    const re = (x[i] /= factor[row + i]);
    const im = (x[i + 1] /= factor[row + i]);
    for (let k = 0; k < i; k += 2) {
      x[k] -= factor[row + k] * re + factor[row + k + 1] * im;
      x[k + 1] -= factor[row + k] * im - factor[row + k + 1] * re;
    }
  }
}

/** The real gains that give wᴴx for each w, on rows that alternate between real and imaginary parts. */
export function realGains(filters: readonly Float64Array[]): Float32Array {
  const width = filters[0].length;
  const gains = new Float32Array(2 * filters.length * width);
  filters.forEach((w, index) => {
    const [reRow, imRow] = [2 * index * width, (2 * index + 1) * width];
    for (let i = 0; i < width; i += 2) {
      gains[reRow + i] = gains[imRow + i + 1] = w[i];
      gains[reRow + i + 1] = w[i + 1];
      gains[imRow + i] = -w[i + 1];
    }
  });
  return gains;
}
