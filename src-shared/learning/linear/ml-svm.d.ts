// The package ships no types. These cover the part of version 2.1 that is used.
declare module 'ml-svm' {
  export default class SVM {
    constructor(options: {
      C: number;
      tol: number;
      maxPasses: number;
      maxIterations: number;
      kernel: { compute(a: Float64Array, b: Float64Array): number };
      whitening: boolean;
      random: () => number;
    });
    train(rows: Float64Array[], signs: number[]): void;
    supportVectors(): number[];
    toJSON(): { Y: number[]; alphas: number[]; b: number };
    // Its state while it trains.
    protected options: { C: number };
    protected alphas: number[];
    protected Y: number[];
    protected b: number;
    protected _marginOnePrecomputed(index: number, kernel: Float64Array[]): number;
  }
}
