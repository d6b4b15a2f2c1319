title: "HMM and Brill part-of-speech taggers for German and English"
description: >
  Trains, scores and packages a tagger for each language. `spacy project assets` downloads
  UD German-GSD and English-EWT. Without them, the bundled, model-labelled sample is used, and
  every step says so. A step first makes whatever it needs from the earlier ones.

vars:
  langs: "de en"
  # Your own files, in any corpus format, instead of the downloads. Write / on Windows too.
  #   spacy project run all . --vars.de_train my/train.conllu --vars.de_dev ... --vars.de_test ...
  de_train: ""
  de_dev: ""
  de_test: ""
  en_train: ""
  en_dev: ""
  en_test: ""
  package_name: "hmm_tagger"
  package_version: "0.1.0"

  # Release 2.16 of both treebanks. `spacy-hmm-tagger download` reads these pins too.
  gsd: "https://raw.githubusercontent.com/UniversalDependencies/UD_German-GSD/0726bb0c7e7328d5ef1a5d65c70d184882eacd95"
  ewt: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/4c89b5833a70aa5ed3a00bad2f23f57992cc7df8"

directories: ["assets", "corpus", "training", "metrics", "packages"]

assets:
  - dest: "assets/de_gsd-ud-train.conllu"
    url: "${vars.gsd}/de_gsd-ud-train.conllu"
    licence: "CC BY-SA 4.0"
    description: "UD German-GSD, training split. Pinned by its commit alone."
  - dest: "assets/de_gsd-ud-dev.conllu"
    url: "${vars.gsd}/de_gsd-ud-dev.conllu"
    checksum: "64f2a898f9a12c95cfbeb84f27d5fea3"
    description: "UD German-GSD, development split"
  - dest: "assets/de_gsd-ud-test.conllu"
    url: "${vars.gsd}/de_gsd-ud-test.conllu"
    checksum: "4f2eecbf1322df6b19c068b56ebc44e9"
    description: "UD German-GSD, test split"
  - dest: "assets/en_ewt-ud-train.conllu"
    url: "${vars.ewt}/en_ewt-ud-train.conllu"
    checksum: "fa9865539033efcf99ea90f8b93d6646"
    licence: "CC BY-SA 4.0"
    description: "UD English-EWT, training split"
  - dest: "assets/en_ewt-ud-dev.conllu"
    url: "${vars.ewt}/en_ewt-ud-dev.conllu"
    checksum: "cb1da95ff28a449cb9bc286c922e15e1"
    description: "UD English-EWT, development split"
  - dest: "assets/en_ewt-ud-test.conllu"
    url: "${vars.ewt}/en_ewt-ud-test.conllu"
    checksum: "01630da0129f8600ef761dbcfd18b9e2"
    description: "UD English-EWT, test split"

workflows:
  all: [preprocess, train, evaluate, extract, package]

# `deps` must exist before a command runs, so they can name neither a download nor, on a fresh
# clone, an earlier step's output. Hence `no_skip`: the scripts see what is out of date.
commands:
  - name: preprocess
    help: "Convert your files, the downloads or else the sample to corpus/LANG/*.spacy"
    script:
      - >-
        python scripts/corpora.py --afresh ${vars.langs}
        "--de-train=${vars.de_train}" "--de-dev=${vars.de_dev}" "--de-test=${vars.de_test}"
        "--en-train=${vars.en_train}" "--en-dev=${vars.en_dev}" "--en-test=${vars.en_test}"
    deps: [assets/sample, scripts/corpora.py]
    outputs: [corpus/de, corpus/en]
    no_skip: true

  - name: train
    help: "Train HMM with Brill, and lemmas if there are any, by `spacy train configs/LANG.cfg`"
    script:
      - &update_corpora >-
        python scripts/corpora.py ${vars.langs}
        "--de-train=${vars.de_train}" "--de-dev=${vars.de_dev}" "--de-test=${vars.de_test}"
        "--en-train=${vars.en_train}" "--en-dev=${vars.en_dev}" "--en-test=${vars.en_test}"
      - "python scripts/steps.py train ${vars.langs}"
    deps: [configs/de.cfg, configs/en.cfg, scripts/steps.py]
    outputs: [training/de/model-best, training/en/model-best]
    no_skip: true

  - name: evaluate
    help: "Score the unigram baseline, HMM, Brill and HMM with Brill; write JSON and the report"
    script:
      - *update_corpora
      - "python scripts/steps.py evaluate ${vars.langs}"
    deps: [configs/de.cfg, configs/en.cfg, scripts/steps.py]
    outputs: [metrics/de.json, metrics/de.html, metrics/en.json, metrics/en.html]
    no_skip: true

  - name: extract
    help: "Find the example patterns in the example text"
    script:
      - *update_corpora
      - "python scripts/steps.py extract ${vars.langs}"
    deps: [assets/sample, scripts/steps.py]
    outputs: [metrics/de-relations.tsv, metrics/en-relations.tsv]
    no_skip: true

  - name: package
    help: "Build an installable package of each pipeline, by `spacy package`"
    script:
      - *update_corpora
      - "python scripts/steps.py package ${vars.langs} --name ${vars.package_name} --version ${vars.package_version}"
    deps: [scripts/steps.py]
    outputs: [packages]
    no_skip: true
