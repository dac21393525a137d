"""GEXF, which Gephi writes, in any version. A node's name is its `label`.

<gexf><graph defaultedgetype="directed">
  <nodes><node id="0" label="flour"/><node id="1" label="dough"/></nodes>
  <edges><edge source="0" target="1" type="mutual"/></edges>
</graph></gexf>
"""

from preach_core.formats.readers.xml.elements import XmlGraph


class Gexf(XmlGraph):
    direction_attribute = "type"
