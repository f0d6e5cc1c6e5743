// Package links is the stage that finds the links between genes that vary with a context. Its tests run the whole stage.
//
// The packages below it follow the work, and docs/method.md explains the tests:
//
//   - findings has what the others hand on: tests, findings and their groups.
//   - statistic measures and tests one link.
//   - screen tests all links of a subset, selection corrects for the run, and describe measures what passed.
//   - rewiring pools the links of a gene or a subset, and caveats marks what is trivial or technical.
//   - retest tests a finding in other samples, replication does so for a cohort, and changes compares two versions.
//   - plotdata keeps the numbers behind the pictures of strata.
package links
