export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export const ONE: Complex = complex(1);

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function scaled(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

export function over(a: Complex, b: Complex): Complex {
  const size = squaredMagnitude(b);
  return { re: (a.re * b.re + a.im * b.im) / size, im: (a.im * b.re - a.re * b.im) / size };
}

export function squaredMagnitude({ re, im }: Complex): number {
  return re * re + im * im;
}

export function exponential({ re, im }: Complex): Complex {
  const magnitude = Math.exp(re);
  return { re: magnitude * Math.cos(im), im: magnitude * Math.sin(im) };
}

/** The root whose real part is not negative. */
export function squareRoot(a: Complex): Complex {
  const larger = Math.sqrt((Math.sqrt(squaredMagnitude(a)) + Math.abs(a.re)) / 2);
  if (larger === 0) return a;
  const smaller = a.im / (2 * larger);
  return a.re >= 0 ? { re: larger, im: smaller } : { re: Math.abs(smaller), im: a.im < 0 ? -larger : larger };
}
