"""Statements and sums. The dangling `else` is left in as a conflict."""

from ply import yacc

keywords = {'if': 'IF', 'then': 'THEN', 'else': 'ELSE', 'show': 'SHOW'}
tokens = ['NUMBER'] + list(keywords.values())

precedence = (
    ('left', '+'),
    ('left', '*'),
)


def p_show(p):
    'stmt : SHOW expr'
    print(p[2])


def p_if(p):
    '''stmt : IF expr THEN stmt
            | IF expr THEN stmt ELSE stmt'''


def p_operation(p):
    '''expr : expr '+' expr
            | expr '*' expr'''
    p[0] = p[1] + p[3] if p[2] == '+' else p[1] * p[3]


def p_number(p):
    'expr : NUMBER'
    p[0] = p[1]


parser = yacc.yacc(debug=False, write_tables=False)
