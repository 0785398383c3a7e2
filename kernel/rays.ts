// The module that queries a mesh. Every thread has its own instance, on the one memory that holds the tree.
export { blocked, firstHit, firstHits, hitTriangle } from './cast';
export { distanceTo } from './distance';
export { setFrustum } from './frustum';
export { loadSamples, setSight, sight, sightBytes } from './sight';
