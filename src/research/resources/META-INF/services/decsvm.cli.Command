decsvm.study.Study
decsvm.bench.Bench
decsvm.study.Prepare
