recordings: [cage-1]
embedding: {sample_size: 300, neighbors: 15, epochs: 50}
formatVersion: 1
project: ../..
