solution status: optimal solution found
objective value:                                    9
x#1#1#4                                             1 	(obj:1)
x#1#5#3                                             1 	(obj:1)
x#4#5#1                                             1 	(obj:1)
x#4#6#2                                             1 	(obj:1)
x#5#1#1                                             1 	(obj:1)
x#5#2#1                                             1 	(obj:1)
x#5#3#3                                             1 	(obj:1)
x#6#1#2                                             1 	(obj:1)
x#6#6#2                                             1 	(obj:1)
