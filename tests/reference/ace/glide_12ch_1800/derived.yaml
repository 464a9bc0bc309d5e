graph: ace
