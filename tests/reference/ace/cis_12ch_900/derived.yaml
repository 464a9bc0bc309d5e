graph: cis
