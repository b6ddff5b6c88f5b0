// The package ships no types. These cover the part of version 2.1 that is used.
declare module 'ml-svm' {
  export default class SVM {
    constructor(options: {
      C: number;
      tol: number;
      maxPasses: number;
      maxIterations: number;
      kernel: 'rbf';
      kernelOptions: { sigma: number };
      whitening: boolean;
      random: () => number;
    });
    train(rows: number[][], signs: number[]): void;
    toJSON(): { X: number[][]; Y: number[]; alphas: number[]; b: number };
  }
}
