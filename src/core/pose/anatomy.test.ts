import { describe, expect, it } from 'vitest';
import { MOUSE, simulate } from '../learn/animals.fixtures.ts';
import { canonicalName, sidePairs } from './anatomy-names.ts';
import { combineSurveys, surveyPose } from './anatomy-survey.ts';
import { inferAnatomy, mirrorPose } from './anatomy.ts';
import { column, pointAt } from './pose.ts';

describe('keypoint names', () => {
  it.each([
    ['Snout', 'nose'],
    ['L_ear', 'earLeft'],
    ['BASE_TAIL', 'tailbase'],
    ['anus', 'tail_base'],
    ['rfoot', 'RIGHT_REAR_PAW'],
    ['body_centre', 'CENTER_SPINE'],
  ])('reads %s and %s as the same part', (a, b) => expect(canonicalName(a)).toBe(canonicalName(b)));

  it('pairs left with right', () => {
    expect(sidePairs(['lear', 'rear', 'LEFT_REAR_PAW', 'RIGHT_REAR_PAW', 'left_wing', 'leg1L', 'leg1R'])).toEqual([
      ['lear', 'rear'],
      ['LEFT_REAR_PAW', 'RIGHT_REAR_PAW'],
      ['leg1L', 'leg1R'],
    ]);
  });
});

describe('inferAnatomy', () => {
  it('goes by names', () => {
    expect(inferAnatomy(simulate().pose, 15)).toEqual({
      front: 'nose',
      back: 'tail_base',
      tail: ['tail_tip'],
      sides: [['left_ear', 'right_ear']],
      fixed: [],
    });
  });

  it('goes by motion where the names say nothing', () => {
    const { pose } = simulate({
      skeleton: [
        ['a', 0, 0],
        ['b', -20, 0],
        ['c', 20, 0],
        ['d', 0, 0],
      ],
    });
    for (const axis of [0, 1]) column(pose, pose.animals[0], 3, axis).fill(50);
    expect(inferAnatomy(pose, 15)).toMatchObject({ front: 'c', back: 'b', fixed: ['d'] });
  });

  it('passes over keypoints that were never found', () => {
    const { pose } = simulate({ skeleton: [...MOUSE, ['head', 15, 0]] });
    for (const axis of [0, 1]) column(pose, pose.animals[0], 0, axis).fill(NaN);
    expect(surveyPose(pose, 15)).toMatchObject({ unseen: ['nose'], anatomy: { front: 'head', fixed: [] } });
  });
});

describe('combineSurveys', () => {
  const survey = (options = {}) => surveyPose(simulate(options).pose, 15);

  it('keeps the shared keypoints, and is not misled by a file without animals', () => {
    const combined = combineSurveys([survey({ animals: 0 }), survey({ skeleton: MOUSE.slice(0, 4) }), survey()]);
    expect(combined.keypoints.toSorted()).toEqual(['left_ear', 'nose', 'right_ear', 'tail_base']);
    expect(combined).toMatchObject({ unseen: [], anatomy: { front: 'nose', back: 'tail_base', tail: [] } });
  });

  it('knows the tail when only some recordings show it', () => {
    const { pose } = simulate();
    for (const axis of [0, 1]) column(pose, pose.animals[0], 4, axis).fill(NaN);
    expect(combineSurveys([surveyPose(pose, 15), survey()]).anatomy.tail).toEqual(['tail_tip']);
  });

  it("takes the user's corrections, and refuses impossible ones", () => {
    expect(combineSurveys([survey()], { back: 'tail_tip' }).anatomy).toMatchObject({ back: 'tail_tip', tail: [] });
    expect(() => combineSurveys([survey()], { front: 'beak' })).toThrow(/"beak" cannot be used/);
  });

  it('refuses to mix 2-D with 3-D, or skeletons with nothing in common', () => {
    expect(() => combineSurveys([survey(), survey({ dimensions: 3 })])).toThrow(/2-D/);
    expect(() =>
      combineSurveys([
        survey(),
        survey({
          skeleton: [
            ['a', 9, 0],
            ['b', 0, 0],
          ],
        }),
      ]),
    ).toThrow(/skeleton/);
  });
});

it('mirrors a pose', () => {
  const { pose } = simulate();
  const image = mirrorPose(pose, [['left_ear', 'right_ear']]);
  const [x, y] = pointAt(pose, pose.animals[0], 1, 7);
  expect(pointAt(image, image.animals[0], 2, 7)).toEqual([-x, y]);
});
