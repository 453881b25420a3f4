# The shipped model. Rebuild it with: python scripts/build_model.py
# The teachers learn from pd98, everyday and the tagged corpus. Together they parse the tagged corpus from its
# gold words and tags, and the first of them, as the student, goes on to learn from those trees too,
# and from the modern sentences.
everyday_repeats: 2
# The shipped weights are the student's last ones, moved this far back towards its start. That undoes some overfitting.
blend: 0.35
labelling_beam: 8

teacher_seeds: [1, 2]
teacher:
  training: {epochs: 10, extra_words: 300000}

student:
  training: {epochs: 9, extra_words: 460000, batch_words: 3000, seed: 3, weights: int8}
