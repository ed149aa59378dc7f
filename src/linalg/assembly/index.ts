// AssemblyScript. A `usize` is the address of an array of f64, unless a comment says otherwise.
export {lanczosStep, orthonormalize} from "./lanczos";
export {kmeans, seedCenters} from "./kmeans";
export {medianColumns} from "./median";
export {fitDesign, shuffle, testColumns} from "./regression";
export {multiplySymmetric} from "./symmetric";
export {applyRotations, diagonalize} from "./tridiagonal";
export {combine, dot} from "./vector";
