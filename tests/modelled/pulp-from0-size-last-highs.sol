Model status
Optimal

# Primal solution values
Feasible
Objective 4
Objective_bound 4
MIP_rel_gap 0
# Columns 26
x_(0,_0,_1) 0
x_(0,_0,_2) 1
x_(0,_0,_3) 0
x_(0,_1,_1) 0
x_(0,_1,_2) 0
x_(0,_2,_1) 1
x_(1,_0,_1) 0
x_(1,_0,_2) 0
x_(1,_0,_3) 0
x_(1,_1,_1) 0
x_(1,_1,_2) 0
x_(1,_2,_1) 1
x_(2,_0,_1) 0
x_(2,_0,_2) 0
x_(2,_0,_3) 1
x_(2,_1,_1) 0
x_(2,_1,_2) 0
x_(2,_2,_1) 0
x_(3,_0,_1) 0
x_(3,_0,_2) 0
x_(3,_1,_1) 0
x_(3,_1,_2) 0
x_(3,_2,_1) 0
x_(4,_0,_1) 0
x_(4,_1,_1) 0
x_(4,_2,_1) 0
# Rows 15
_C1 1
_C10 1
_C11 1
_C12 1
_C13 1
_C14 1
_C15 1
_C2 1
_C3 1
_C4 1
_C5 1
_C6 1
_C7 1
_C8 1
_C9 1

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
