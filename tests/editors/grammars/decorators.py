from sly import Parser


class Sums(Parser):
    tokens = {'NUMBER'}

    @_('sum "+" sum', 'NUMBER')
    def sum(self, p):
        pass
