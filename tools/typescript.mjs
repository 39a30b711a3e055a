// The compiler's API, which the release that builds holecheck lacks.
export { default } from 'typescript';
