/** The app and the report share these. No meaning rests on telling red from green. */
export const REVIEW_COLOURS = {
  planned: '#9aa3b1',
  flown: '#0072b2',
  missed: '#e8431f',
  unplanned: '#9c2fae',
  covered: '#9ccfe8',
  thin: '#f0b429',
};
