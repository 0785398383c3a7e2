// What view selection can be tuned by. docs/views.md describes the steps that these belong to. The defaults were
// tuned on the buildings of docs/benchmarks.md, and changing one changes plans.
import type { Quality } from '../settings/choices.ts';

export interface SampleDensity {
  /** Samples along one stand-off of surface. */
  perStandoff: number;
  /** A small subject is sampled more densely, to reach this many. */
  fewest: number;
}

/** Spreading samples over the subject, and finding which can be photographed. */
export interface SamplingParameters {
  /** When the goal is coverage. Covering nearly all of a surface means finding its crevices. */
  fine: SampleDensity;
  /** When the number of viewpoints is given. The best few are found as well with a quarter of the samples. */
  coarse: SampleDensity;
  /** A large subject is sampled more thinly, to stay within this many. */
  mostSamples: number;
  /** Rays from each side of a sample that look for permitted airspace. */
  viewabilityRays: number;
  /** On a scan this many must find it, since one may pass through a hole to the inside. */
  raysPastHoles: number;
  /** If none finds any, this many more tell why. */
  diagnosingRays: number;
  /** Places along a ray, out to the camera's range, at which the airspace is tested. */
  stepsPerRay: number;
}

/** Where candidates are put: on a grid round the subject, and in the recesses that the grid misses. */
export interface CandidateParameters {
  /** Grid points are kept between these distances from the nearest surface. */
  shellInStandoffs: { inner: number; outer: number };
  gridStepsPerStandoff: Record<Quality, number>;
  /** With fewer candidates than this, the grid is made finer. */
  fewest: number;
  /** The same, for each viewpoint that the operator asks for. */
  fewestPerViewpoint: number;
  /** A sample is in a recess when fewer candidates than this see it, for each photo that it needs. */
  fewestPerWantedView: number;
  /** Rays from a sample in a recess that look for a candidate position. */
  recessRays: number;
  /** They stop on finding this many. */
  positionsPerRecess: number;
}

/** The search for a candidate's heading and pitch. */
export interface AimParameters {
  /** The share of a photo's width and height that counts. Its rim is lost to the least error in position or aim. */
  trustedFrame: number;
  /** Between the pitches of the first, coarse pass. */
  coarsePitchStepDegrees: number;
  /** The steps of the hill climb that follows, in order. */
  refiningStepsDegrees: readonly number[];
}

/** What a photo gains at a sample. The unit is the gain of one of the photos that the sample still needs. */
export interface ObjectiveParameters {
  /** In how many photos each sample should be. */
  wantedViews: Record<Quality, number>;
  /** Added for a sample's first photo, which cannot yet gain from a stereo pair. */
  firstPhotoBonus: number;
  /** The most that a sample's stereo pairs gain, for each wanted photo. */
  pairWeight: number;
  /** Pairs stop gaining once their strengths, each from 0 to 1, average this over the pairs of the wanted photos. */
  enoughPairStrength: number;
  /** Rays that meet at an angle with a smaller cosine make no pair. */
  leastPairCosine: number;
  /** A small gain for a near, face-on view, even of a covered sample. It breaks ties and fills the frame. */
  sharpnessWeight: number;
}

/** The greedy choice of viewpoints, and the local search after it. */
export interface SelectionParameters {
  /** The share of the surface to bring into the wanted number of photos. */
  coverageGoal: number;
  /** Each viewpoint is fitted to about this many samples, which overstate coverage and so are not counted. */
  overfitPerViewpoint: number;
  /** A viewpoint that helps fewer samples than this fits the samples, not the surface, and is left out. */
  fewestSamplesHelped: number;
  /** A candidate with this share of the best gain may be taken first, which saves evaluations. */
  greedyTolerance: number;
  /** How often every viewpoint is moved and aimed again. */
  improvementRounds: number;
  /** How far it may move in one round. */
  moveInGridSteps: number;
  /** Viewpoints that are nearer to each other add no parallax. */
  leastGapInStandoffs: number;
  /** DJI aircraft refuse waypoints within half a metre of each other. */
  leastGapM: number;
  /** Of a given number of viewpoints, the share that is kept back for linking the others. */
  linkingShare: number;
  /** Larger sets are not pruned after linking, since each trial removal simulates the whole reconstruction. */
  mostPrunedAfterLinking: number;
}

/** The gaps that are left in a large set of a given size, so that it can be shared among drones. */
export interface SeamParameters {
  /** Smaller sets get none. */
  fromCount: number;
  /** The default separation and acceptance radii, and a little more. */
  widthM: number;
  mostInCluster: number;
}

/** The simulation of structure from motion, and the viewpoints that are added where it stalls. */
export interface LinkingParameters {
  /**
   * A photo registers when this much of it matches triangulated points. The default is about 100 features of a small
   * photo, where 30 are needed: links are placed at this very limit, and half of the predicted matches may fail.
   */
  registeringSteradians: number;
  /** A photo of something slender registers with this share of all that it shows. */
  registeringShare: number;
  /** A pair that matches less than this share of its features fails geometric verification, and gives no match. */
  leastMatchShare: number;
  /** A real reconstruction may start anywhere and a link can hold one way only, so several starts are simulated. */
  starts: number;
  /** The initial pair is sought among this many photos nearest to the start, and their partners. */
  initialPhotosTried: number;
  /** A photo's registration is judged on at most this many of its samples. */
  mostSamplesJudged: number;
  /** Links are sought as far from an unregistered photo as the nearest registered one is, and this much more. */
  reachInStandoffs: number;
  /** About how many candidates are tried for one link. */
  candidatesPerLink: number;
  /** How many links that would do are compared, and by their help to how many photos. */
  linksCompared: number;
  photosCompared: number;
  /** A link that only matches the unregistered photo prepares the next, and counts this much of registering it. */
  matchWeight: number;
  /** The longest chain of links that is built towards one photo. */
  mostLinksPerPhoto: number;
  /** A start is given up once this many photos could not be linked. */
  mostFailures: number;
  /** After this many in a row, what is left is taken for another building. */
  mostFailuresInARow: number;
  /** What a link gains for surface that matches nothing yet, on which the next link can turn a corner. */
  unmatchedWeight: number;
}

/** The links that keep a model whole when photos are lost. */
export interface SpareLinkParameters {
  /** One photo in this many is lost at a time. */
  lostOneIn: number;
  /** Each loss is simulated from this many starts. */
  starts: number;
  /** A larger set has more ways round each photo, and gets one start. */
  mostPhotosForStarts: number;
  /** The share of the other photos that may be left out with them. */
  toleratedShare: number;
  /** The share of the usual matches that is then enough, since the usual has a margin of its own. */
  scoreAfterLoss: number;
}

/** These replace those of the linking and the spare links, where at least `fromShare` of the surface is ragged. */
export interface RaggedParameters {
  fromShare: number;
  registeringSteradians: number;
  registeringShare: number;
  scoreAfterLoss: number;
}

/** Choosing views and their path together, for photos on the move. */
export interface PathParameters {
  /** These replace those of the aim, the selection and the linking. A photo on the move is up to 0.6 m and some degrees off. */
  trustedFrame: number;
  coverageGoal: number;
  mostSamplesJudged: number;
  /** The first selection and the linking use one sample in this many. */
  selectionStride: number;
  /** Photos along a leg are this far apart, but no nearer than `leastSeconds` of flight while that is under `mostInStandoffs`. */
  spacing: { inStandoffs: number; leastSeconds: number; mostInStandoffs: number };
  /** A photo is taken no further than this from the surface. */
  furthestInStandoffs: number;
  /** How often every corner is tried again. */
  rounds: number;
  /** The places that are tried for a corner in one round, and how far they are scattered. */
  placesPerCorner: number;
  scatterInStandoffs: number;
  /** What a second is first worth, as a share of what the average second of the first path shows. */
  firstPrice: number;
  /** A photo that would cost no time is taken if it shows this share of what the average one does. */
  leastFreeShare: number;
  /** After linking, the number of photos times the changes that are tried. Each change simulates the reconstruction. */
  linkedEffort: number;
}

/** The selection of Asghar, Smith and Sundaram. */
export interface PaperParameters {
  /** Random camera angles that are tried at each grid point. */
  anglesPerPosition: number;
  /** With fewer grid points than this for each viewpoint, the grid is made finer. */
  positionsPerViewpoint: number;
  /** Rays along each side of the square footprint. */
  raysAcross: number;
  /** Rays that end in the same cube of this size show the same surface. */
  patchInStandoffs: number;
}

export interface ViewParameters {
  sampling: SamplingParameters;
  candidates: CandidateParameters;
  aim: AimParameters;
  objective: ObjectiveParameters;
  selection: SelectionParameters;
  seams: SeamParameters;
  linking: LinkingParameters;
  spareLinks: SpareLinkParameters;
  ragged: RaggedParameters;
  path: PathParameters;
  paper: PaperParameters;
}

export const DEFAULT_VIEW_PARAMETERS: ViewParameters = {
  sampling: {
    fine: { perStandoff: 28, fewest: 24_000 },
    coarse: { perStandoff: 14, fewest: 8000 },
    mostSamples: 200_000,
    viewabilityRays: 32,
    raysPastHoles: 6,
    diagnosingRays: 4,
    stepsPerRay: 24,
  },
  candidates: {
    shellInStandoffs: { inner: 0.75, outer: 1.1 },
    gridStepsPerStandoff: { draft: 2.5, standard: 3, high: 3.5, inspection: 2.5 },
    fewest: 400,
    fewestPerViewpoint: 3,
    fewestPerWantedView: 2,
    recessRays: 160,
    positionsPerRecess: 6,
  },
  aim: {
    trustedFrame: 0.97,
    coarsePitchStepDegrees: 12,
    refiningStepsDegrees: [8, 4, 2, 1],
  },
  objective: {
    wantedViews: { draft: 2, standard: 3, high: 5, inspection: 1 },
    firstPhotoBonus: 0.4,
    pairWeight: 0.4,
    enoughPairStrength: 0.2,
    leastPairCosine: 0.35,
    sharpnessWeight: 0.05,
  },
  selection: {
    coverageGoal: 0.963,
    overfitPerViewpoint: 1.3,
    fewestSamplesHelped: 2,
    greedyTolerance: 0.9,
    improvementRounds: 2,
    moveInGridSteps: 1.5,
    leastGapInStandoffs: 0.08,
    leastGapM: 1,
    linkingShare: 0.15,
    mostPrunedAfterLinking: 100,
  },
  seams: {
    fromCount: 500,
    widthM: 6.1,
    mostInCluster: 30,
  },
  linking: {
    registeringSteradians: 0.07,
    registeringShare: 0.4,
    leastMatchShare: 0.1,
    starts: 3,
    initialPhotosTried: 3,
    mostSamplesJudged: 500,
    reachInStandoffs: 0.6,
    candidatesPerLink: 120,
    linksCompared: 20,
    photosCompared: 4,
    matchWeight: 0.3,
    mostLinksPerPhoto: 8,
    mostFailures: 100,
    mostFailuresInARow: 8,
    unmatchedWeight: 0.2,
  },
  spareLinks: {
    lostOneIn: 20,
    starts: 2,
    mostPhotosForStarts: 150,
    toleratedShare: 0.01,
    scoreAfterLoss: 0.4,
  },
  ragged: {
    fromShare: 0.35,
    registeringSteradians: 0.14,
    registeringShare: 0.55,
    scoreAfterLoss: 0.7,
  },
  path: {
    trustedFrame: 0.92,
    coverageGoal: 0.971,
    mostSamplesJudged: 200,
    selectionStride: 3,
    spacing: { inStandoffs: 0.3, leastSeconds: 1.5, mostInStandoffs: 0.55 },
    furthestInStandoffs: 1.12,
    rounds: 14,
    placesPerCorner: 3,
    scatterInStandoffs: 0.35,
    firstPrice: 0.06,
    leastFreeShare: 0.25,
    linkedEffort: 8000,
  },
  paper: {
    anglesPerPosition: 5,
    positionsPerViewpoint: 4,
    raysAcross: 20,
    patchInStandoffs: 0.15,
  },
};
