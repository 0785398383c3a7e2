// The module that scores views. An instance has a memory of its own, for one set of samples.
export {
  binGains,
  directionsFrom,
  gainInFrustum,
  listInFrustum,
  middleOfFrustum,
  scoreTurns,
  sumBins,
} from './aim';
export { setFrustum } from './frustum';
export { linkGains, markOverlapping, matchPartners, registrationScore, setLinking } from './linking';
export { addPhoto, countWithAtMost, photoGains, removePhoto, setObjective } from './objective';
export { allocate, loadSamples, setEntries } from './samples';
