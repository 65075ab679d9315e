solution status: optimal solution found
objective value:                                    4
x#1#1#3                                             1 	(obj:1)
x#4#1#2                                             1 	(obj:1)
x#4#3#1                                             1 	(obj:1)
x#5#3#1                                             1 	(obj:1)
