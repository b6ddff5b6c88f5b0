// A script that computes every test again with R's own functions, and compares the results.
import type { Answer } from '../analysis/inference/answer.ts';
import type { TestId } from '../analysis/inference/question.ts';
import { answerTitle } from '../analysis/inference/sentences.ts';
import { english } from '../messages/wording.ts';

const FUNCTIONS = String.raw`
options(width = 200)
found <- NULL
result <- function(statistic = NA, df1 = NA, df2 = NA, p = NA, effect = NA, interval = c(NA, NA), p_adjusted = NA, part = "test")
  data.frame(part, statistic = unname(statistic), df1 = unname(df1), df2 = unname(df2), p = unname(p), p_adjusted = unname(p_adjusted),
             effect = unname(effect), low = unname(interval[1]), high = unname(interval[2]))
root <- function(f, from, to) uniroot(f, c(from, to), extendInt = "downX", tol = 1e-12)$root
limits <- function(cdf, guess) sapply(c(0.975, 0.025), function(share) if (cdf(0) <= share) 0 else root(function(ncp) cdf(ncp) - share, 0, guess + 10))
from_f <- function(f, df1, df2, part = "test") {
  ncp <- limits(function(ncp) pf(f, df1, df2, ncp), f * df1)
  result(f, df1, df2, pf(f, df1, df2, lower.tail = FALSE), f * df1 / (f * df1 + df2), ncp / (ncp + df1 + df2 + 1), part = part)
}
from_t <- function(value, error, df) result(value / error, df, NA, 2 * pt(-abs(value / error), df), value, value + c(-1, 1) * qt(0.975, df) * error)
from_test <- function(test) result(test$statistic, test$parameter, NA, test$p.value, mean(test$conf.int), test$conf.int)
numbered <- function(rows, part, adjust = TRUE) {
  rows <- do.call(rbind, rows)
  rows$part <- paste(part, seq_len(nrow(rows)))
  if (adjust) rows$p_adjusted <- p.adjust(rows$p, "holm")
  rows
}
each_pair <- function(count, test) numbered(combn(count, 2, function(pair) test(pair[1], pair[2]), simplify = FALSE), "contrast")
samples <- function(d) split(d$value, if (is.null(d$group)) d$level else d$group)
shift <- function(values, place) list(median(values), if (place > 0) sort(values)[c(place, length(values) + 1 - place)] else c(NA, NA))

welch <- function(a, b) from_test(t.test(b, a))
paired_t <- function(a, b) from_test(t.test(b, a, paired = TRUE))
mann_whitney <- function(a, b) {
  m <- length(a); n <- length(b)
  test <- wilcox.test(b, a, exact = min(m, n) <= 8 && !anyDuplicated(c(a, b)))
  s <- shift(outer(b, a, "-"), if (max(m, n) < 50) qwilcox(0.025, m, n) else floor(m * n / 2 - qnorm(0.975) * sqrt(m * n * (m + n + 1) / 12)))
  result(test$statistic, p = test$p.value, effect = s[[1]], interval = s[[2]])
}
wilcoxon <- function(a, b) {
  all <- signif(b - a, 12); n <- length(all); changes <- all[all != 0]; ranks <- rank(abs(changes))
  smaller <- min(sum(ranks[changes > 0]), sum(ranks[changes < 0]))
  plain <- length(changes) == n && !anyDuplicated(ranks)
  p <- if (!plain && n <= 13) min(1, 2 * mean(as.matrix(expand.grid(rep(list(0:1), length(ranks)))) %*% ranks <= smaller))
       else wilcox.test(changes, exact = plain && n <= 50, correct = FALSE)$p.value
  sums <- outer(all, all, "+") / 2
  s <- shift(sums[!lower.tri(sums)], if (n < 50) qsignrank(0.025, n) else floor(n * (n + 1) / 4 - qnorm(0.975) * sqrt(n * (n + 1) * (2 * n + 1) / 24)))
  result(smaller, p = p, effect = s[[1]], interval = s[[2]])
}
of_two <- function(test) function(d) { s <- samples(d); test(s[[1]], s[[2]]) }
pairs_by <- function(d, test) { s <- samples(d); each_pair(length(s), function(a, b) test(s[[a]], s[[b]])) }

one_way <- function(d) {
  fit <- aov(value ~ group, d); table <- anova(fit); pairs <- TukeyHSD(fit)$group
  rbind(from_f(table$F[1], table$Df[1], table$Df[2]),
        numbered(lapply(seq_len(nrow(pairs)), function(i) result(effect = pairs[i, 1], interval = pairs[i, 2:3], p_adjusted = pairs[i, 4])), "contrast", FALSE))
}
kruskal_wallis <- function(d) {
  test <- kruskal.test(value ~ group, d)
  rbind(result(test$statistic, test$parameter, NA, test$p.value, test$statistic / (nrow(d) - 1)), pairs_by(d, mann_whitney))
}
two_way <- function(d) anova(lm(value ~ participant + level, d))
rm_anova <- function(d) {
  table <- two_way(d); row <- from_f(table$F[2], table$Df[2], table$Df[3])
  k <- nlevels(d$level); centring <- diag(k) - 1 / k; s <- centring %*% cov(do.call(cbind, samples(d))) %*% centring
  epsilon <- sum(diag(s))^2 / ((k - 1) * sum(s^2))
  row$df1 <- row$df1 * epsilon; row$df2 <- row$df2 * epsilon; row$p <- pf(row$statistic, row$df1, row$df2, lower.tail = FALSE)
  rbind(row, pairs_by(d, paired_t))
}
friedman <- function(d) {
  test <- friedman.test(do.call(cbind, samples(d)))
  rbind(result(test$statistic, test$parameter, NA, test$p.value, test$statistic / (nlevels(d$participant) * test$parameter)), pairs_by(d, wilcoxon))
}

covariates <- function(d) grep("^covariate_", names(d), value = TRUE)
modelled <- function(d, mixed, baseline) {
  g <- max(1, nlevels(d$group)); k <- max(1, nlevels(d$level))
  d$cell <- factor((if (g > 1) as.integer(d$group) - 1 else 0) * k + (if (k > 1) as.integer(d$level) else 1))
  terms <- c("0", "cell", covariates(d))
  fit <- if (mixed) suppressMessages(lmerTest::lmer(reformulate(c(terms, "(1 | participant)"), "value"), d,
                                                    control = lme4::lmerControl("bobyqa", optCtrl = list(rhoend = 1e-10))))
         else lm(reformulate(terms, "value"), d)
  beta <- if (mixed) lme4::fixef(fit) else coef(fit); v <- as.matrix(vcov(fit))
  weights <- function(of_groups, of_levels) { w <- kronecker(rbind(of_groups), rbind(of_levels)); cbind(w, matrix(0, nrow(w), length(beta) - g * k)) }
  less <- function(count, a, b) (seq_len(count) == b) - (seq_len(count) == a)
  to_first <- function(count) cbind(-1, diag(count - 1))
  estimate <- function(w) from_t(drop(w %*% beta), sqrt(drop(w %*% v %*% t(w))), if (mixed) lmerTest::contest1D(fit, drop(w))$df else df.residual(fit))
  joint <- function(w) from_f(drop(t(w %*% beta) %*% solve(w %*% v %*% t(w), w %*% beta)) / nrow(w), nrow(w),
                              if (mixed) lmerTest::contestMD(fit, w)$DenDF else df.residual(fit))
  test <- function(w) if (nrow(w) == 1) estimate(w) else joint(w)
  of_groups <- if (g > 1) weights(to_first(g), rep(1 / k, k)); of_levels <- if (k > 1) weights(rep(1 / g, g), to_first(k))
  if (g == 1) return(rbind(test(of_levels), each_pair(k, function(a, b) estimate(weights(1, less(k, a, b))))))
  parts <- if (k > 1) numbered(lapply(list(of_groups, of_levels, weights(to_first(g), to_first(k))), joint), "term", FALSE)
  if (k == 1 || baseline) return(rbind(test(of_groups), parts, each_pair(g, function(a, b) estimate(weights(less(g, a, b), rep(1 / k, k))))))
  changes <- numbered(unlist(lapply(2:k, function(level) combn(g, 2, function(p) estimate(weights(less(g, p[1], p[2]), less(k, 1, level))), simplify = FALSE)), FALSE), "contrast")
  row <- test(weights(to_first(g), to_first(k)))
  if (g == 2) row[c("effect", "low", "high")] <- changes[k - 1, c("effect", "low", "high")]
  rbind(row, parts, changes)
}

# R gives an odds ratio to about four digits.
counted <- function(d, exact) {
  counts <- table(d$group, d$value); test <- suppressWarnings(chisq.test(counts, correct = FALSE))
  v <- function(x) pmin(1, sqrt(x / (sum(counts) * (min(dim(counts)) - 1))))
  row <- result(test$statistic, test$parameter, NA, test$p.value, v(test$statistic), v(limits(function(ncp) pchisq(test$statistic, test$parameter, ncp), test$statistic)))
  if (length(counts) == 4 && all(counts > 0)) row[c("effect", "low", "high")] <- with(fisher.test(counts), c(estimate, conf.int))
  if (exact) row[c("statistic", "df1", "p")] <- c(NA, NA, fisher.test(counts, workspace = 2e7)$p.value)
  row
}

from_r <- function(r, df) { t <- r * sqrt(df / (1 - r^2)); result(t, df, NA, 2 * pt(-abs(t), df), r, tanh(atanh(r) + c(-1, 1) * qnorm(0.975) / sqrt(df - 1))) }
correlated <- function(d, method) {
  others <- model.matrix(reformulate(c("1", covariates(d))), d)[, -1, drop = FALSE]
  partial <- solve(cor(cbind(d$against, d$value, others), method = method)); n <- nrow(d) - ncol(others)
  from_r(-partial[1, 2] / sqrt(partial[1, 1] * partial[2, 2]), n - 2)
}
rmcorr <- function(d) {
  fit <- lm(value ~ participant + against, d); t <- coef(summary(fit))["against", "t value"]; df <- df.residual(fit)
  from_r(t / sqrt(t^2 + df), df)
}
icc <- function(d) {
  table <- two_way(d); ms <- table[["Mean Sq"]]; n <- nlevels(d$participant); k <- nlevels(d$level)
  value <- (ms[1] - ms[3]) / (ms[1] + (k - 1) * ms[3] + k * (ms[2] - ms[3]) / n)
  a <- k * value / (n * (1 - value)); b <- 1 + a * (n - 1)
  df <- (a * ms[2] + b * ms[3])^2 / ((a * ms[2])^2 / (k - 1) + (b * ms[3])^2 / table$Df[3])
  f <- c(qf(0.975, n - 1, df), 1 / qf(0.975, df, n - 1))
  result(table$F[1], n - 1, table$Df[3], table[["Pr(>F)"]][1], value, n * (ms[1] - f * ms[3]) / (f * (k * ms[2] + (k * n - k - n) * ms[3]) + n * ms[1]))
}
cronbach <- function(d) {
  items <- do.call(cbind, split(d$value, d$outcome)); k <- ncol(items); n <- nrow(items)
  alpha <- k / (k - 1) * (1 - sum(apply(items, 2, var)) / var(rowSums(items)))
  result(effect = alpha, interval = 1 - (1 - alpha) * qf(c(0.975, 0.025), n - 1, (n - 1) * (k - 1)))
}

# The permutations are R's own, so a cluster's p agrees only within their sampling error, and is not compared.
clusters <- function(d, neighbours, count) {
  points <- split(d, d$outcome); first <- function(p) if (is.null(p$level)) p else p[as.integer(p$level) == 1, ]
  y <- sapply(points, function(p) if (is.null(p$level)) p$value else Reduce(function(a, b) b - a, split(p$value, p$level)))
  people <- first(points[[1]]); x <- if (!is.null(people$against)) people$against else if (!is.null(people$group)) as.integer(people$group)
  channel <- sapply(points, function(p) p$channel[1]); band <- sapply(points, function(p) c(p$band, "")[1]); band <- match(band, unique(band))
  joined <- outer(channel, channel, "==") & abs(outer(band, band, "-")) == 1 |
    outer(band, band, "==") & (outer(channel, channel, paste) %in% neighbours | t(matrix(outer(channel, channel, paste) %in% neighbours, length(channel))))
  n <- nrow(y); df <- n - if (is.null(x)) 1 else 2
  masses <- function(t) {
    open <- abs(t) > qt(0.975, df); all <- numeric()
    while (any(open)) {
      own <- edge <- which(open)[1]
      while (length(edge)) { open[edge] <- FALSE; edge <- which(open & sign(t) == sign(t[own[1]]) & colSums(joined[edge, , drop = FALSE]) > 0); own <- c(own, edge) }
      all <- c(all, sum(t[own]))
    }
    all[order(-abs(all))]
  }
  t_of <- function(x, signs = 1) if (is.null(x)) { m <- colMeans(y * signs); m / sqrt((colMeans(y^2) - m^2) / df) } else { r <- drop(cor(x, y)); r * sqrt(df / (1 - r^2)) }
  seen <- masses(t_of(x)); set.seed(1)
  null <- replicate(count - 1, max(0, abs(masses(t_of(if (!is.null(x)) sample(x), sample(c(-1, 1), n, TRUE))))))
  if (length(seen)) cbind(outcome = "all", numbered(lapply(seen, function(mass) result(mass, p_adjusted = (1 + sum(null >= abs(mass))) / count)), "cluster", FALSE))
}

analyse <- function(number, test, correction = "none", neighbours = NULL, permutations = 0, whole = NULL, categories = NULL) {
  d <- read.csv(sprintf("data/analysis-%d.csv", number), colClasses = "character", na.strings = "", encoding = "UTF-8")
  names(d)[1] <- "participant"
  for (name in setdiff(grep("^(value|against|covariate_.*|.*_number)$", names(d), value = TRUE), categories)) d[[name]] <- as.numeric(d[[name]])
  for (name in intersect(c("group", "level"), names(d))) d[[name]] <- factor(d[[paste0(name, "_number")]])
  d$outcome <- factor(d$outcome, unique(d$outcome))
  rows <- if (!is.null(whole)) cbind(outcome = whole, test(d))
          else do.call(rbind, lapply(split(d, d$outcome), function(own) { own$participant <- factor(own$participant); cbind(outcome = as.character(own$outcome[1]), test(own)) }))
  main <- rows$part == "test"
  if (permutations == 0) rows$p_adjusted[main] <- p.adjust(rows$p[main], correction) else rows <- rbind(rows, clusters(d, neighbours, permutations))
  found <<- rbind(found, cbind(analysis = number, rows))
}
`;

const COMPARISON = String.raw`
if (is.null(found)) quit()
write.csv(found, "results-from-r.csv", row.names = FALSE, na = "")
both <- merge(read.csv("results.csv", encoding = "UTF-8", check.names = FALSE), found, by = c("analysis", "outcome", "part"), all.x = TRUE)
both$p_adjusted.y[both$outcome == "all"] <- NA
gap <- do.call(pmax, c(na.rm = TRUE, lapply(c("statistic", "df1", "df2", "p", "p_adjusted", "effect", "low", "high"), function(name) {
  ours <- both[[paste0(name, ".x")]]
  abs(ours - both[[paste0(name, ".y")]]) / pmax(1, abs(ours))
})))
# Mixed models, odds ratios and Tukey's intervals are found by searches that R ends early.
rough <- both$analysis %in% both$analysis[both$name == "mixed"] | both$effect_name == "odds ratio" | both$analysis %in% both$analysis[both$name == "anova"] & both$part != "test"
differs <- is.na(gap) | gap > ifelse(rough, 1e-3, 1e-6)
print(found[found$part == "test" | found$outcome == "all", ], digits = 4, row.names = FALSE)
if (any(differs)) { print(both[differs, ]); stop("These results differ from Stillwave's.") }
cat("All", nrow(both), "results agree with Stillwave's.\n")
`;

const CALLS: Record<Exclude<TestId, 'describe' | 'ancova' | 'mixed'>, string> = {
  welch: 'of_two(welch)',
  'mann-whitney': 'of_two(mann_whitney)',
  anova: 'one_way',
  'kruskal-wallis': 'kruskal_wallis',
  'paired-t': 'of_two(paired_t)',
  wilcoxon: 'of_two(wilcoxon)',
  'rm-anova': 'rm_anova',
  friedman: 'friedman',
  'chi-squared': 'function(d) counted(d, exact = FALSE)',
  fisher: 'function(d) counted(d, exact = TRUE)',
  pearson: 'function(d) correlated(d, "pearson")',
  spearman: 'function(d) correlated(d, "spearman")',
  rmcorr: 'rmcorr',
  icc: 'icc',
  cronbach: 'cronbach',
};

/** R reads JSON's escapes. */
const vector = (texts: readonly string[]): string =>
  `c(${texts.map((text) => JSON.stringify(text)).join(', ')})`;
const logical = (value: boolean): string => String(value).toUpperCase();

function callOf(answer: Answer, number: number): string[] {
  const { test, findings, clusters, question, frame } = answer;
  if (test === 'describe') return [];
  const [{ sample, measure }] = findings;
  const categories = [
    ...(measure.levels ? ['value'] : []),
    ...frame.covariates.flatMap(({ levels }, at) => (levels ? `covariate_${at + 1}` : [])),
  ];
  const parts = [
    number,
    test === 'ancova' || test === 'mixed'
      ? `function(d) modelled(d, mixed = ${logical(test === 'mixed')}, baseline = ${logical(sample.hasBaseline)})`
      : CALLS[test],
    findings.length > 1 &&
      (question.correction === 'holm' || question.correction === 'fdr') &&
      `correction = "${question.correction}"`,
    clusters &&
      `neighbours = ${vector(clusters.neighbours.map((pair) => pair.join(' ')))}, permutations = ${clusters.permutationCount}`,
    test === 'cronbach' && `whole = ${vector([question.outcome!])}`,
    categories.length > 0 && `categories = ${vector(categories)}`,
  ];
  return [
    `# ${english(answerTitle(answer)).replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`,
    `analyse(${parts.filter(Boolean).join(', ')})`,
  ];
}

export function rScriptOf(answers: readonly Answer[]): string {
  return [
    '# Computes the tests of paper.docx again from data/, and compares them with results.csv.',
    '# Run it in this folder: Rscript analysis.R. Mixed models need the package lmerTest.',
    ...(answers.some(({ question }) => question.dataKind === 'simulated')
      ? ['# THE DATA ARE SIMULATED.']
      : []),
    FUNCTIONS,
    ...answers.flatMap((answer, at) => callOf(answer, at + 1)),
    COMPARISON,
  ].join('\n');
}
