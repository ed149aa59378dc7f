import {range} from "d3-array";
import {normals} from "../../support/matrices.js";

export const SCANS = 24;

const scans = range(SCANS);
const numbers = (name) => scans.map(normals(name));
const groups = scans.map((scan) => (scan < 10 ? "a" : "b"));
const pair = scans.map((scan) => `p${scan >> 1}`);
const visit = scans.map((scan) => (scan % 2 ? "post" : "pre"));
const three = scans.map((scan) => "abc"[scan % 3]);
const site = scans.map((scan) => `s${(scan >> 1) % 2}`);
const family = scans.map((scan) => `f${scan % 11}`);

/** Every kind of design that cells support, for 24 networks. */
export const designs = {
  "two groups": {groups},
  "two groups, pooled": {groups, variance: "equal"},
  "someone without weight": {groups, weights: scans.map((scan) => +(scan !== 3))},
  "weights and covariates": {groups, covariates: {age: numbers("age")}, weights: numbers("weights").map(Math.exp)},
  "covariates, pooled": {groups, covariates: {age: numbers("age")}, variance: "equal"},
  "three groups": {groups: three},
  "three groups, pooled": {groups: three, variance: "equal"},
  "a predictor": {predictor: numbers("score")},
  pairs: {groups: visit, pair},
  "group by time": {groups, pair, moderator: visit},
  "group by age": {groups, moderator: numbers("age")},
  sites: {groups, site},
  "families at sites": {groups, family, site, covariates: {age: numbers("age")}},
  "three groups in families": {groups: three, family}
};
