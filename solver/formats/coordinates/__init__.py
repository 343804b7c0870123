"""Where nodes and edges are. Only the cost ``geometry`` lets that change an answer."""
