from ply import yacc

tokens = ('NUMBER',)


def p_sum(p):
    '''sum : sum '+' sum
           | NUMBER    '''


parser = yacc.yacc()
