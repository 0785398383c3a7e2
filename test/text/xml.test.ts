import { expect, it } from 'vitest';
import { xmlElementTexts } from '../../solver/text/xml.ts';

it.each([
  ['<a><SRS kind="a>b"> EPSG:1 </SRS></a>', 'EPSG:1'],
  ['<!-- <SRS>old</SRS> --><srs>new</srs><SRS>second</SRS>', 'new'],
  ['<SRS>&quot;a&#x20;&#98;&amp;lt;</SRS>', '"a b&lt;'],
  ['<SRS>a<![CDATA[<!--&amp;]]>b</SRS>', 'a<!--&amp;b'],
  ['<a><Name>R & D</Name><SRS>EPSG:1</SRS><cut', 'EPSG:1'],
  ['<a><SRS /></a>', ''],
  ['<a><SRS></SRS></a>', ''],
  ['<a><SRS>EPSG:32', undefined],
  ['<a><SRS>EPSG:32</a>', undefined],
  ['<a><SRS></a>', undefined],
])('reads %s', (xml, text) => {
  const elements = xmlElementTexts(xml);
  expect([elements.has('srs'), elements.get('srs')]).toEqual([true, text]);
});
