# Prints the median seconds and the test AUC of cv.glmnet: glmnet.R TRAINING TEST REPEATS
# A file is big-endian: rows, features and values as integers; the labels; and then either all
# values row by row, or each row's end, the values' features and the values.
suppressMessages({library(glmnet); library(Matrix)})
load <- function(path) {
  input <- file(path, "rb")
  on.exit(close(input))
  take <- function(what, count) readBin(input, what, count, endian = "big")
  size <- take("integer", 3)
  y <- take("double", size[1])
  if (size[3] == as.double(size[1]) * size[2]) {
    return(list(y = y, x = matrix(take("double", size[3]), size[1], byrow = TRUE)))
  }
  ends <- take("integer", size[1])
  features <- take("integer", size[3])
  list(y = y, x = sparseMatrix(p = c(0L, ends), j = features + 1L, x = take("double", size[3]), dims = size[1:2]))
}
arguments <- commandArgs(TRUE)
training <- load(arguments[1])
test <- load(arguments[2])
set.seed(1)
seconds <- c()
while (length(seconds) < as.integer(arguments[3]) && sum(seconds) < 30) {
  seconds <- c(seconds, system.time(fit <- cv.glmnet(training$x, training$y, family = "binomial", nfolds = 5))[["elapsed"]])
}
ranks <- rank(predict(fit, test$x, s = "lambda.min"))
positives <- sum(test$y)
cat(median(seconds), (sum(ranks[test$y == 1]) - positives * (positives + 1) / 2) / positives / (length(ranks) - positives))
